#lang eopl
(provide initialize-store! newref deref setref!)

;; The newest location stands first.
(define the-store '())

(define (initialize-store!) (set! the-store '()))

(define (newref val)
  (set! the-store (cons (vector val) the-store))
  (- (length the-store) 1))

(define (cell location) (list-ref (reverse the-store) location))
(define (deref location) (vector-ref (cell location) 0))
(define (setref! location val) (vector-set! (cell location) 0 val))
