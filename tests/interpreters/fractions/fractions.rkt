#lang eopl
;; An assignment with a new kind of number: fractions, which only `reduce` puts in lowest terms.

(define the-lexical-spec
  '((whitespace (whitespace) skip)
    (identifier (letter (arbno (or letter digit "-" "?"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)))

(define the-grammar
  '((program (expression) a-program)
    (expression (number) const-exp)
    (expression (identifier) var-exp)
    (expression ("let" identifier "=" expression "in" expression) let-exp)
    (expression ("if" expression "then" expression "else" expression) if-exp)
    (expression ("[" number "/" number "]") fraction-exp)
    (expression ("add" "(" expression "," expression ")") add-exp)
    (expression ("times" "(" expression "," expression ")") times-exp)
    (expression ("less?" "(" expression "," expression ")") less?-exp)
    (expression ("reduce" "(" expression ")") reduce-exp)
    (expression ("whole" "(" expression ")") whole-exp)))

(sllgen:make-define-datatypes the-lexical-spec the-grammar)
(define scan&parse (sllgen:make-string-parser the-lexical-spec the-grammar))

(define-datatype expval expval?
  (num-val (num number?))
  (bool-val (bool boolean?))
  (fraction-val (parts pair?)))

(define (fraction top bottom) (fraction-val (cons top bottom)))

(define (expval->pair val)
  (cases expval val
    (num-val (num) (cons num 1))
    (fraction-val (parts) parts)
    (else (eopl:error 'expval "wanted a number"))))

(define (expval->bool val)
  (cases expval val
    (bool-val (bool) bool)
    (else (eopl:error 'expval "wanted a boolean"))))

(define (apply-env env var) (cdr (assq var env)))

(define (value-of exp env)
  (define (with-parts left right combine)
    (let* ((one (expval->pair (value-of left env))) (other (expval->pair (value-of right env))))
      (combine (car one) (cdr one) (car other) (cdr other))))
  (cases expression exp
    (const-exp (num) (num-val num))
    (var-exp (var) (apply-env env var))
    (let-exp (var rhs body) (value-of body (cons (cons var (value-of rhs env)) env)))
    (if-exp (test then otherwise)
      (if (expval->bool (value-of test env)) (value-of then env) (value-of otherwise env)))
    (fraction-exp (top bottom)
      (if (zero? bottom) (eopl:error 'fraction "the bottom is 0") (fraction top bottom)))
    (add-exp (left right) (with-parts left right (lambda (a b c d) (fraction (+ (* a d) (* c b)) (* b d)))))
    (times-exp (left right) (with-parts left right (lambda (a b c d) (fraction (* a c) (* b d)))))
    (less?-exp (left right) (with-parts left right (lambda (a b c d) (bool-val (< (/ a b) (/ c d))))))
    (reduce-exp (operand)
      (let* ((parts (expval->pair (value-of operand env))) (factor (gcd (car parts) (cdr parts))))
        (fraction (/ (car parts) factor) (/ (cdr parts) factor))))
    (whole-exp (operand)
      (let ((parts (expval->pair (value-of operand env))))
        (num-val (quotient (car parts) (cdr parts)))))))

(define (run text)
  (cases program (scan&parse text)
    (a-program (body) (value-of body '()))))
