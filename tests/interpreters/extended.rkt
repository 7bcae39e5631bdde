#lang eopl

(define the-lexical-spec
  '((whitespace (whitespace) skip)
    (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)))

(define grammar
  '((program (expression) a-program)
    (expression (number) const-exp)
    (expression (identifier) var-exp)
    (expression ("emptylist") emptylist-exp)
    (expression (primitive "(" (separated-list expression ",") ")") primcall-exp)
    (expression ("if" expression "then" expression "else" expression) if-exp)
    (expression ("cond" (arbno expression "==>" expression) "end") cond-exp)
    (expression ("let" (arbno identifier "=" expression) "in" expression) let-exp)
    (expression ("let*" (arbno identifier "=" expression) "in" expression) let*-exp)
    (expression ("unpack" (arbno identifier) "=" expression "in" expression) unpack-exp)
    (expression ("proc" "(" (separated-list identifier ",") ")" expression) proc-exp)
    (expression ("(" expression (arbno expression) ")") call-exp)
    (expression
     ("letrec" (arbno identifier "(" (separated-list identifier ",") ")" "=" expression) "in" expression)
     letrec-exp)
    (primitive ("-") subtract-prim)
    (primitive ("+") add-prim)
    (primitive ("*") multiply-prim)
    (primitive ("/") quotient-prim)
    (primitive ("minus") minus-prim)
    (primitive ("zero?") zero?-prim)
    (primitive ("equal?") equal?-prim)
    (primitive ("greater?") greater?-prim)
    (primitive ("less?") less?-prim)
    (primitive ("cons") cons-prim)
    (primitive ("car") car-prim)
    (primitive ("cdr") cdr-prim)
    (primitive ("null?") null?-prim)
    (primitive ("list") list-prim)))

(sllgen:make-define-datatypes the-lexical-spec grammar)
(define parse (sllgen:make-string-parser the-lexical-spec grammar))

(define-datatype expval expval?
  (num-val (num number?))
  (bool-val (bool boolean?))
  (list-val (items list?))
  (proc-val (proc procedure?)))

(define (wanted kind val) (eopl:error 'expval "wanted a ~s, and got ~s" kind val))
(define (expval->num val) (cases expval val (num-val (num) num) (else (wanted 'number val))))
(define (expval->bool val) (cases expval val (bool-val (bool) bool) (else (wanted 'boolean val))))
(define (expval->proc val) (cases expval val (proc-val (proc) proc) (else (wanted 'procedure val))))
(define (expval->list val) (cases expval val (list-val (items) items) (else (wanted 'list val))))

(define (empty-env)
  (lambda (search) (eopl:error 'apply-env "no binding for ~s" search)))

(define (apply-env env search) (env search))

;; Each promise is a procedure that gives its name's value.
(define (make-frame names promises outer)
  (let ((bindings (map cons names promises)))
    (lambda (search)
      (if (assq search bindings) ((cdr (assq search bindings))) (outer search)))))

(define (extend-env names vals env)
  (make-frame names (map (lambda (val) (lambda () val)) vals) env))

(define (extend-env-rec names params bodies env)
  (define (promise vars body) (lambda () (procedure vars body inner)))
  (define inner (make-frame names (map promise params bodies) env))
  inner)

(define (procedure vars body saved-env)
  (proc-val (lambda (args) (value-of body (extend-env vars args saved-env)))))

(define (apply-primitive prim args)
  (define (numbers) (map expval->num args))
  (cases primitive prim
    (subtract-prim () (num-val (apply - (numbers))))
    (add-prim () (num-val (apply + (numbers))))
    (multiply-prim () (num-val (apply * (numbers))))
    (quotient-prim () (num-val (apply quotient (numbers))))
    (minus-prim () (num-val (- (car (numbers)))))
    (zero?-prim () (bool-val (apply zero? (numbers))))
    (equal?-prim () (bool-val (apply = (numbers))))
    (greater?-prim () (bool-val (apply > (numbers))))
    (less?-prim () (bool-val (apply < (numbers))))
    (cons-prim () (list-val (cons (car args) (expval->list (cadr args)))))
    (car-prim () (car (expval->list (car args))))
    (cdr-prim () (list-val (cdr (expval->list (car args)))))
    (null?-prim () (bool-val (null? (expval->list (car args)))))
    (list-prim () (list-val args))))

(define (value-of-all exps env)
  (map (lambda (exp) (value-of exp env)) exps))

(define (one-by-one vars rhss env)
  (if (null? vars)
      env
      (one-by-one (cdr vars) (cdr rhss) (extend-env (list (car vars)) (list (value-of (car rhss) env)) env))))

(define (value-of exp env)
  (cases expression exp
    (const-exp (num) (num-val num))
    (var-exp (var) (apply-env env var))
    (emptylist-exp () (list-val '()))
    (primcall-exp (prim rands) (apply-primitive prim (value-of-all rands env)))
    (if-exp (test then otherwise) (value-of (if (expval->bool (value-of test env)) then otherwise) env))
    (cond-exp (tests thens)
      (let try ((tests tests) (thens thens))
        (if (expval->bool (value-of (car tests) env))
            (value-of (car thens) env)
            (try (cdr tests) (cdr thens)))))
    (let-exp (vars rhss body) (value-of body (extend-env vars (value-of-all rhss env) env)))
    (let*-exp (vars rhss body) (value-of body (one-by-one vars rhss env)))
    (unpack-exp (vars rhs body) (value-of body (extend-env vars (expval->list (value-of rhs env)) env)))
    (proc-exp (vars body) (procedure vars body env))
    (call-exp (rator rands) ((expval->proc (value-of rator env)) (value-of-all rands env)))
    (letrec-exp (names params bodies body) (value-of body (extend-env-rec names params bodies env)))))

(define (value-of-program pgm)
  (cases program pgm
    (a-program (body) (value-of body (empty-env)))))
