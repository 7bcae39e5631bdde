(module environments (lib "eopl.ss" "eopl")
  (require "data-structures.scm")
  (provide init-env apply-env)

  (define (init-env)
    (extend-env 'i (num-val 1) (extend-env 'v (num-val 5) (extend-env 'x (num-val 10) (empty-env)))))

  (define (apply-env env search)
    (cases environment env
      (empty-env () (eopl:error 'apply-env "no binding for ~s" search))
      (extend-env (var val outer)
        (if (eqv? search var) val (apply-env outer search)))
      (extend-env-rec (name var body outer)
        (if (eqv? search name)
            (proc-val (procedure var body env))
            (apply-env outer search))))))
