#lang eopl
;; An assignment with new binding forms. `bind` makes its bindings one after another, and `sum` adds up a body.

(define the-lexical-spec
  '((whitespace (whitespace) skip)
    (identifier (letter (arbno (or letter digit "-" "?"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)))

(define the-grammar
  '((program (expression) a-program)
    (expression (number) const-exp)
    (expression (identifier) var-exp)
    (expression ("-" "(" expression "," expression ")") diff-exp)
    (expression ("let" identifier "=" expression "in" expression) let-exp)
    (expression ("bind" (separated-list identifier "=" expression ",") "within" expression) bind-exp)
    (expression ("sum" identifier "from" expression "to" expression "of" expression) sum-exp)))

(sllgen:make-define-datatypes the-lexical-spec the-grammar)
(define scan&parse (sllgen:make-string-parser the-lexical-spec the-grammar))

(define-datatype expval expval?
  (num-val (num number?)))

(define (expval->num val) (cases expval val (num-val (num) num)))

(define (extend-env var val env) (cons (cons var val) env))
(define (apply-env env var) (cdr (assq var env)))

(define (value-of exp env)
  (cases expression exp
    (const-exp (num) (num-val num))
    (var-exp (var) (apply-env env var))
    (diff-exp (left right) (num-val (- (expval->num (value-of left env)) (expval->num (value-of right env)))))
    (let-exp (var rhs body) (value-of body (extend-env var (value-of rhs env) env)))
    (bind-exp (vars rhss body)
      (let each ((vars vars) (rhss rhss) (inner env))
        (if (null? vars)
            (value-of body inner)
            (each (cdr vars) (cdr rhss) (extend-env (car vars) (value-of (car rhss) inner) inner)))))
    (sum-exp (var from to body)
      (let* ((low (expval->num (value-of from env)))
             (high (expval->num (value-of to env))))
        (let each ((at low) (total 0))
          (if (> at high)
              (num-val total)
              (each (+ at 1) (+ total (expval->num (value-of body (extend-env var (num-val at) env)))))))))))

(define (run text)
  (cases program (scan&parse text)
    (a-program (body) (value-of body '()))))
