#lang racket/base
;; Writing a student's syntax trees as text, by the grammar that they gave to SLLGEN.

(provide note-parser! parser syntax-text keywords expression? expression->string variant-of fields-of)

(define parser #f)
;; The right-hand side of each production, by the name of its variant.
(define productions (make-hasheq))

;; The lexical specification and the grammar, for `solution/grammar` to read.
(define syntax-text #f)

(define (note-parser! new-parser lexical-spec grammar)
  (set! parser new-parser)
  (set! syntax-text (format "~s ~s" lexical-spec grammar))
  (for-each (lambda (production) (hash-set! productions (caddr production) (cadr production))) grammar)
  new-parser)

(define (keywords)
  (let gather ([item (hash-values productions)])
    (cond [(string? item) (list item)]
          [(list? item) (apply append (map gather item))]
          [else '()])))

(define (variant-of structure)
  (substring (symbol->string (vector-ref (struct->vector structure) 0)) (string-length "struct:")))

(define (fields-of structure)
  (cdr (vector->list (struct->vector structure))))

(define (production-of tree)
  (hash-ref productions (string->symbol (variant-of tree)) #f))

(define (expression? thing)
  (and (struct? thing) (or (production-of thing) (regexp-match? #rx"-expr?$" (variant-of thing))) #t))

(define texts (make-weak-hasheq))

(define (expression->string tree)
  (cond
    [(struct? tree)
     (hash-ref! texts tree
                (lambda ()
                  ;; With no production that fits, it is written as the call of its constructor.
                  (with-handlers ([exn:fail? (lambda (_) (expression->string (cons (variant-of tree) (fields-of tree))))])
                    (join (words (production-of tree) (fields-of tree))))))]
    [(list? tree) (join (append '("(") (map expression->string tree) '(")")))]
    [else (format "~a" tree)]))

(define (field-count item)
  (cond [(string? item) 0]
        [(symbol? item) 1]
        [else (apply + (map field-count (cdr item)))]))

;; SLLGEN gives a repetition one list for each field inside it.
(define (words items fields)
  (cond
    [(null? items) '()]
    [(string? (car items)) (cons (car items) (words (cdr items) fields))]
    [(symbol? (car items)) (cons (expression->string (car fields)) (words (cdr items) (cdr fields)))]
    [else
     (define count (field-count (car items)))
     (define columns (build-list count (lambda (index) (list-ref fields index))))
     (define all (apply append (apply map (lambda row (words (cdar items) row)) columns)))
     (define ends-with-separator? (and (eq? (caar items) 'separated-list) (pair? all)))
     (append (if ends-with-separator? (reverse (cdr (reverse all))) all)
             (words (cdr items) (list-tail fields count)))]))

(define (join words)
  (define (glued? left right)
    (or (member right '(")" "]" "}" "," ";"))
        (regexp-match? #rx"[[({]$" left)
        (and (equal? right "(") (not (member left '("proc" "catch" "=" "in"))))))
  (cond [(null? words) ""]
        [(null? (cdr words)) (car words)]
        [else (string-append (car words) (if (glued? (car words) (cadr words)) "" " ") (join (cdr words)))]))
