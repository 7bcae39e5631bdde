#lang eopl
(require "lang.rkt" "store.rkt")

(define-datatype expval expval?
  (num-val (num number?))
  (bool-val (bool boolean?))
  (mutpair-val (left integer?))
  (proc-val (proc proc?)))

(define (wanted kind val) (eopl:error 'expval "wanted a ~s, and got ~s" kind val))
(define (expval->num val) (cases expval val (num-val (num) num) (else (wanted 'number val))))
(define (expval->bool val) (cases expval val (bool-val (bool) bool) (else (wanted 'boolean val))))
(define (expval->proc val) (cases expval val (proc-val (proc) proc) (else (wanted 'procedure val))))
(define (expval->mutpair val) (cases expval val (mutpair-val (left) left) (else (wanted 'pair val))))

(define-datatype proc proc?
  (procedure (var symbol?) (body expression?) (saved-env environment?)))

(define-datatype thunk thunk?
  (a-thunk (exp expression?) (saved-env environment?)))

(define-datatype environment environment?
  (empty-env)
  (extend-env (var symbol?) (location integer?) (outer environment?))
  (extend-env-rec (name symbol?) (var symbol?) (body expression?) (outer environment?)))

(define (apply-env env search)
  (cases environment env
    (empty-env () (eopl:error 'apply-env "no binding for ~s" search))
    (extend-env (var location outer) (if (eqv? search var) location (apply-env outer search)))
    (extend-env-rec (name var body outer)
      (if (eqv? search name) (newref (proc-val (procedure var body env))) (apply-env outer search)))))

;; The four ways to pass an operand. The clause for call-exp chooses one.
(define (by-value rand env) (newref (value-of rand env)))
(define (by-reference rand env) (or (location-of rand env) (by-value rand env)))
(define (by-name rand env) (or (location-of rand env) (newref (a-thunk rand env))))
(define (by-need rand env) (or (location-of rand env) (newref (delay (value-of rand env)))))

(define (location-of rand env)
  (cases expression rand
    (var-exp (var) (apply-env env var))
    (else #f)))

(define (contents location)
  (let ((held (deref location)))
    (cond ((expval? held) held)
          ((thunk? held) (cases thunk held (a-thunk (rand saved-env) (value-of rand saved-env))))
          (else (let ((val (force held))) (setref! location val) val)))))

(define (apply-procedure proc1 location)
  (cases proc proc1
    (procedure (var body saved-env) (value-of body (extend-env var location saved-env)))))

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
    (var-exp (var) (contents (apply-env env var)))
    (let-exp (var rhs body) (value-of body (extend-env var (by-value rhs env) env)))
    (letrec-exp (name var proc-body body) (value-of body (extend-env-rec name var proc-body env)))
    (call-exp (rator rand) (apply-procedure (expval->proc (value-of rator env)) (by-value rand env)))
    (assign-exp (var rhs)
      (setref! (apply-env env var) (value-of rhs env))
      (num-val 27))
    (newpair-exp (left right)
      (let* ((val1 (value-of left env))
             (val2 (value-of right env))
             (location (newref val1)))
        (newref val2)
        (mutpair-val location)))
    (left-exp (pair) (deref (expval->mutpair (value-of pair env))))
    (right-exp (pair) (deref (+ 1 (expval->mutpair (value-of pair env)))))
    (setleft-exp (pair rhs)
      (setref! (expval->mutpair (value-of pair env)) (value-of rhs env))
      (num-val 82))
    (setright-exp (pair rhs)
      (setref! (+ 1 (expval->mutpair (value-of pair env))) (value-of rhs env))
      (num-val 83))))

(define (value-of-program pgm)
  (initialize-store!)
  (cases program pgm
    (a-program (body) (value-of body (empty-env)))))
