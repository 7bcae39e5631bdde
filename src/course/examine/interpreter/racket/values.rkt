#lang racket/base
;; Describing a student's values, whatever represents them. A description is a list that starts with its kind,
;; and `observed.rs` reads it.

(require "expressions.rkt")

(provide describe bare? wrapped? closure-fields note-seven! deref contents-of number-of identity-of attempt)

;; The student's own `deref`, if they have one.
(define deref (box #f))

(define identities (make-weak-hasheq))
(define identity-count 0)

(define (identity-of thing)
  (hash-ref! identities thing (lambda () (set! identity-count (+ identity-count 1)) identity-count)))

;; A list of the value of `work`, or #f if it fails.
(define (attempt work)
  (with-handlers ([(lambda (raised) #t) (lambda (raised) #f)])
    (list (work))))

(define has-dereferenced? #f)

(define (contents-of location)
  (define contents (and (unbox deref) (attempt (lambda () ((unbox deref) location)))))
  (set! has-dereferenced? (or has-dereferenced? (and contents #t)))
  contents)

;; The value of the program `7` shows which constructor is for numbers, and which datatype is for values.
(define seven #f)

(define (note-seven! value)
  (set! seven (and (struct? value) (equal? (fields-of value) '(7)) value)))

;; Whether a number or a boolean has no constructor, though the value of `7` has one.
(define (bare? value)
  (and seven (or (number? value) (boolean? value))))

(define (datatype-of structure)
  (define-values (type skipped?) (struct-info structure))
  (and type (list-ref (call-with-values (lambda () (struct-type-info type)) list) 6)))

(define (named? pattern structure)
  (regexp-match? pattern (string-downcase (variant-of structure))))

(define (number-of location)
  (if (exact-nonnegative-integer? location) location (identity-of location)))

(define (reference location describe-part)
  (define contents (contents-of location))
  (list "reference"
        (number-of location)
        (if contents (describe-part (car contents)) (and has-dereferenced? (list "other" "nothing")))))

;; The book has two kinds of pair: two locations, or the first of two neighbours.
(define (mutable-pair pair describe-part)
  (define locations
    (cond [(struct? pair) (fields-of pair)]
          [(exact-integer? pair) (list pair (+ pair 1))]
          [else '()]))
  (define parts (map contents-of locations))
  (cons "pair" (if (andmap values parts) (map (lambda (part) (describe-part (car part))) parts) '())))

;; The fields of the closure that a value is or holds, from its body on.
(define (closure-fields value)
  (let search ([fields (list value)])
    (cond [(null? fields) '()]
          [(expression? (car fields)) fields]
          [(and (struct? (car fields)) (null? (cdr fields))) (search (fields-of (car fields)))]
          [else (search (cdr fields))])))

(define (cons-of first rest)
  (if (equal? (car rest) "list")
      (list "list" (cons first (cadr rest)) (caddr rest))
      (list "list" (list first) rest)))

;; A value may be huge, or hold itself, so only its first parts are described.
(define (describe value [parts-left 40])
  (define (at depth value)
    (define (part inner) (at (+ depth 1) inner))
    (define fields (if (struct? value) (fields-of value) '()))
    (define (variant? pattern count)
      (and (struct? value) (= (length fields) count) (named? pattern value)))
    (set! parts-left (- parts-left 1))
    (cond
      [(or (< parts-left 0) (> depth 40)) (list "cut")]
      [(number? value) (list "number" (number->string value))]
      [(boolean? value) (list "boolean" value)]
      [(or (null? value) (variant? #rx"^(empty-?list|empty-val|null|nil)" 0)) (list "list" '() #f)]
      [(tagged? value) (part (cadr value))]
      [(pair? value) (cons-of (part (car value)) (at depth (cdr value)))]
      [(mpair? value) (cons-of (part (mcar value)) (at depth (mcdr value)))]
      [(procedure? value) (list "procedure" #f #f)]
      [(not (struct? value)) (list "other" (format "~.s" value))]
      [(expression? value) (list "other" (format "<the expression ~a>" (expression->string value)))]
      [(named? #rx"thunk" value) (list "other" "<thunk>")]
      [(named? #rx"proc|closure|^fun" value)
       (define closure (closure-fields value))
       (list "procedure" (and (pair? closure) (expression->string (car closure))) #f)]
      [(variant? #rx"^ref" 1) (reference (car fields) part)]
      [(variant? #rx"mut.*pair" 1) (mutable-pair (car fields) part)]
      [(variant? #rx"^(cons|pair|cell|list|non-?empty-?list)" 2)
       (cons-of (part (car fields)) (at depth (cadr fields)))]
      [(or (variant? #rx"^(num|int|bool|list|pair|cons)" 1)
           (variant? #rx"answer" 2)
           (and seven (equal? (variant-of value) (variant-of seven)))
           (and (variant? #rx"^(b|l|tru)" 1) (or (boolean? (car fields)) (list? (car fields)))))
       (at depth (car fields))]
      [else (list "variant" (variant-of value) (map part fields))]))
  (at 0 value))

;; Such as (num-val 7), where lists stand for structures.
(define (tagged? value)
  (and (list? value) (= (length value) 2) (symbol? (car value))
       (regexp-match? #rx"^(num|int|bool)" (symbol->string (car value)))))

;; Whether a value is under one of the constructors of an `expval`.
(define (wrapped? value)
  (and (struct? value)
       (or (named? #rx"val$|answer" value)
           (and seven (datatype-of seven) (eq? (datatype-of value) (datatype-of seven))))))
