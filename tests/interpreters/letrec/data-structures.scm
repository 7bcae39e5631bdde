(module data-structures (lib "eopl.ss" "eopl")
  (require "lang.scm")
  (provide (all-defined-out))

  (define-datatype expval expval?
    (num-val (num number?))
    (bool-val (bool boolean?))
    (proc-val (proc proc?)))

  (define (wanted kind val) (eopl:error 'expval "wanted a ~s, and got ~s" kind val))
  (define (expval->num val) (cases expval val (num-val (num) num) (else (wanted 'number val))))
  (define (expval->bool val) (cases expval val (bool-val (bool) bool) (else (wanted 'boolean val))))
  (define (expval->proc val) (cases expval val (proc-val (proc) proc) (else (wanted 'procedure val))))

  (define-datatype proc proc?
    (procedure (var symbol?) (body expression?) (saved-env environment?)))

  (define-datatype environment environment?
    (empty-env)
    (extend-env (var symbol?) (val expval?) (outer environment?))
    (extend-env-rec (name symbol?) (var symbol?) (body expression?) (outer environment?))))
