#lang racket (require rackunit "top.rkt")
;; Each shape of test that courses write, besides the book's own list.
(define-syntax-rule (check-run (name program outcome) ...) (void))
(define tests-for-run '((|two words| "-(5,3)" 2)))
(define tests-for-more `((truth "zero?(0)" #t)))
(check-run (two "-(5,3)" 2) (bad "nope" error))
(define opening #\()
(module+ test
  (test-suite "values"
    (check-equal? (run "-(5,3)") (num-val 2))
    (check-eqv? 2 (interpret "-(5,3)") "either order, and any name")
    (check-equal? (expval->num (value-of-program (scan&parse "x"))) 10)
    (test-case "named"
      (check-equal? (run #<<END
let y = 0 % a "here string"
in zero?(y)
END
        ) (bool-val #t))))
  (check-exn exn:fail? (lambda () (run "nope"))))
