#lang eopl

(define the-lexical-spec
  '((whitespace (whitespace) skip)
    (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)))

(define the-grammar
  '((program (expression) a-program)
    (expression (number) const-exp)
    (expression (identifier) var-exp)
    (expression ("-" "(" expression "," expression ")") diff-exp)
    (expression ("zero?" "(" expression ")") zero?-exp)
    (expression ("if" expression "then" expression "else" expression) if-exp)
    (expression ("let" identifier "=" expression "in" expression) let-exp)
    (expression ("proc" "(" identifier ")" expression) proc-exp)
    (expression ("(" expression expression ")") call-exp)
    (expression ("begin" expression (arbno ";" expression) "end") begin-exp)
    (expression ("newref" "(" expression ")") newref-exp)
    (expression ("deref" "(" expression ")") deref-exp)
    (expression ("setref" "(" expression "," expression ")") setref-exp)))

(sllgen:make-define-datatypes the-lexical-spec the-grammar)
(define scan&parse (sllgen:make-string-parser the-lexical-spec the-grammar))

(define-datatype expval expval?
  (num-val (num number?))
  (bool-val (bool boolean?))
  (ref-val (location integer?))
  (proc-val (proc proc?)))

(define (wanted kind val) (eopl:error 'expval "wanted a ~s, and got ~s" kind val))
(define (expval->num val) (cases expval val (num-val (num) num) (else (wanted 'number val))))
(define (expval->bool val) (cases expval val (bool-val (bool) bool) (else (wanted 'boolean val))))
(define (expval->proc val) (cases expval val (proc-val (proc) proc) (else (wanted 'procedure val))))
(define (expval->ref val) (cases expval val (ref-val (location) location) (else (wanted 'reference val))))

(define-datatype proc proc?
  (procedure (var symbol?) (body expression?) (saved-env list?)))

;; The newest location stands first.
(define the-store '())

(define (initialize-store!) (set! the-store '()))

(define (newref val)
  (set! the-store (cons (vector val) the-store))
  (- (length the-store) 1))

(define (cell location) (list-ref (reverse the-store) location))
(define (deref location) (vector-ref (cell location) 0))
(define (setref! location val) (vector-set! (cell location) 0 val))

(define (extend-env var val env) (cons (cons var val) env))
(define (apply-env var env) (cdr (assq var env)))

(define (apply-procedure proc1 arg)
  (cases proc proc1
    (procedure (var body saved-env) (value-of body (extend-env var arg saved-env)))))

(define (value-of exp env)
  (cases expression exp
    (const-exp (num) (num-val num))
    (diff-exp (left right)
      (let* ((num1 (expval->num (value-of left env)))
             (num2 (expval->num (value-of right env))))
        (num-val (- num1 num2))))
    (zero?-exp (operand) (bool-val (zero? (expval->num (value-of operand env)))))
    (if-exp (test then otherwise) (value-of (if (expval->bool (value-of test env)) then otherwise) env))
    (proc-exp (var body) (proc-val (procedure var body env)))
    (begin-exp (first others)
      (let each ((val (value-of first env)) (others others))
        (if (null? others) val (each (value-of (car others) env) (cdr others)))))
    (var-exp (var) (apply-env var env))
    (let-exp (var rhs body) (value-of body (extend-env var (value-of rhs env) env)))
    (call-exp (rator rand) (apply-procedure (expval->proc (value-of rator env)) (value-of rand env)))
    (newref-exp (contents) (ref-val (newref (value-of contents env))))
    (deref-exp (ref) (deref (expval->ref (value-of ref env))))
    (setref-exp (ref contents)
      (setref! (expval->ref (value-of ref env)) (value-of contents env))
      (num-val 23))))

(define (value-of-program text)
  (initialize-store!)
  (cases program (scan&parse text)
    (a-program (body) (value-of body '()))))
