#lang eopl
(provide run)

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
    (expression ("try" expression "catch" "(" identifier ")" expression) try-exp)
    (expression ("raise" expression) raise-exp)))

(sllgen:make-define-datatypes the-lexical-spec the-grammar)
(define scan&parse (sllgen:make-string-parser the-lexical-spec the-grammar))

(define-datatype expval expval?
  (num-val (num number?))
  (bool-val (bool boolean?))
  (proc-val (proc proc?)))

(define (wanted kind val) (eopl:error 'expval "wanted a ~s, and got ~s" kind val))
(define (expval->num val) (cases expval val (num-val (num) num) (else (wanted 'number val))))
(define (expval->bool val) (cases expval val (bool-val (bool) bool) (else (wanted 'boolean val))))
(define (expval->proc val) (cases expval val (proc-val (proc) proc) (else (wanted 'procedure val))))

(define-datatype proc proc?
  (procedure (var symbol?) (body expression?) (saved-env list?)))

(define (extend-env var val env) (cons (cons var val) env))
(define (apply-env env var) (cdr (assq var env)))

(define-datatype continuation continuation?
  (end-cont)
  (diff1-cont (right expression?) (env list?) (saved continuation?))
  (diff2-cont (left expval?) (saved continuation?))
  (zero1-cont (saved continuation?))
  (if-test-cont (then expression?) (otherwise expression?) (env list?) (saved continuation?))
  (rator-cont (rand expression?) (env list?) (saved continuation?))
  (rand-cont (rator expval?) (saved continuation?))
  (try-cont (var symbol?) (handler expression?) (env list?) (saved continuation?))
  (raise1-cont (env list?) (saved continuation?)))

(define (value-of/k exp env cont)
  (cases expression exp
    (const-exp (num) (apply-cont cont (num-val num)))
    (var-exp (var) (apply-cont cont (apply-env env var)))
    (proc-exp (var body) (apply-cont cont (proc-val (procedure var body env))))
    (diff-exp (left right) (value-of/k left env (diff1-cont right env cont)))
    (zero?-exp (operand) (value-of/k operand env (zero1-cont cont)))
    (if-exp (test then otherwise) (value-of/k test env (if-test-cont then otherwise env cont)))
    (let-exp (var rhs body) (value-of/k (call-exp (proc-exp var body) rhs) env cont))
    (call-exp (rator rand) (value-of/k rator env (rator-cont rand env cont)))
    (try-exp (body var handler) (value-of/k body env (try-cont var handler env cont)))
    (raise-exp (operand) (value-of/k operand env (raise1-cont env cont)))))

(define (apply-cont cont val)
  (cases continuation cont
    (end-cont () val)
    (diff1-cont (right env saved) (value-of/k right env (diff2-cont val saved)))
    (diff2-cont (left saved) (apply-cont saved (num-val (- (expval->num left) (expval->num val)))))
    (zero1-cont (saved) (apply-cont saved (bool-val (zero? (expval->num val)))))
    (if-test-cont (then otherwise env saved) (value-of/k (if (expval->bool val) then otherwise) env saved))
    (rator-cont (rand env saved) (value-of/k rand env (rand-cont val saved)))
    (rand-cont (rator saved)
      (cases proc (expval->proc rator)
        (procedure (var body saved-env) (value-of/k body (extend-env var val saved-env) saved))))
    (try-cont (var handler env saved) (apply-cont saved val))
    (raise1-cont (env saved) (apply-handler val env saved))))

(define (apply-handler val raise-env cont)
  (define (outwards saved) (apply-handler val raise-env saved))
  (cases continuation cont
    (try-cont (var handler env saved) (value-of/k handler (extend-env var val env) saved))
    (end-cont () (eopl:error 'apply-handler "uncaught exception"))
    (diff1-cont (right env saved) (outwards saved))
    (diff2-cont (left saved) (outwards saved))
    (zero1-cont (saved) (outwards saved))
    (if-test-cont (then otherwise env saved) (outwards saved))
    (rator-cont (rand env saved) (outwards saved))
    (rand-cont (rator saved) (outwards saved))
    (raise1-cont (env saved) (outwards saved))))

(define (run text)
  (cases program (scan&parse text)
    (a-program (body) (value-of/k body '() (end-cont)))))
