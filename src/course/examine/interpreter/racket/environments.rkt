#lang racket/base
;; Describing a student's environments, by asking their own look-up for each name.

(require "values.rkt")

(provide describe-environment describe-with-saved cut-short! count-look-up! forget-look-up!
         look-up variables-name-locations? nameless? names)

;; The student's look-up, if it is known, and what kind of environment it is for.
(define look-up (box #f))
(define variables-name-locations? (box #f))
(define nameless? (box #f))
;; The names to ask about.
(define names (box '()))

;; What a look-up was about to put in a new location, as it does for a name of a `letrec`.
(struct unstored (value))

(define escape #f)
(define look-ups 0)

;; The student's `newref` calls this. During a look-up of rho's it does not return, so the store stays as it is.
(define (cut-short! value)
  (when escape (escape (list (unstored value)))))

;; The student's `apply-env` calls this, so that a look-up of rho's ends even if it goes round in a circle.
(define (count-look-up!)
  (set! look-ups (+ look-ups 1))
  (when (and escape (> look-ups 50000)) (escape #f)))

(define (find env name)
  (set! look-ups 0)
  (begin0 (let/ec return
            (set! escape return)
            (attempt (lambda () ((unbox look-up) env name))))
          (set! escape #f)))

(define (describe-denoted thing)
  (define contents (and (unbox variables-name-locations?) (not (unstored? thing)) (contents-of thing)))
  (cond [contents (list "location" (number-of thing) (describe (car contents)))]
        [(unstored? thing) (describe (unstored-value thing))]
        [else (describe thing)]))

;; Each name that is found, with what it denotes. An environment with no names has #f for each.
(define (describe-environment env)
  (define (binding name)
    (define found (find env name))
    (and found (not (void? (car found))) (list (symbol->string name) (describe-denoted (car found)))))
  (cond [(unbox look-up) (filter values (map binding (unbox names)))]
        [(and (unbox nameless?) (list? env)) (map (lambda (thing) (list #f (describe-denoted thing))) env)]
        [else #f]))

;; A run may have been stopped in the middle of a look-up.
(define (forget-look-up!) (set! escape #f))

;; A value, and if it is a closure, also the environment that it saved.
(define (describe-with-saved value)
  (define description (describe value))
  (define closure (if (equal? (car description) "procedure") (closure-fields value) '()))
  (if (= (length closure) 2)
      (list "procedure" (cadr description) (describe-environment (cadr closure)))
      description))
