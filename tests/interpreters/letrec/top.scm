(module top (lib "eopl.ss" "eopl")
  (require "lang.scm" "data-structures.scm" "interp.scm" "tests.scm")
  (provide run)

  (define (run text)
    (value-of-program (scan&parse text)))

  (define (passes? test)
    (or (eq? (caddr test) 'error)
        (= (expval->num (run (cadr test))) (caddr test))))

  (display (if (memq #f (map passes? test-list)) "a test fails\n" "no bugs found\n")))
