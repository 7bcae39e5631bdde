(module interp (lib "eopl.ss" "eopl")
  (require "lang.scm" "data-structures.scm" "environments.scm")
  (provide value-of-program)

  (define value-of-program
    (lambda (pgm)
      (cases program pgm
        (a-program (body) (value-of body (init-env))))))

  (define value-of
    (lambda (exp env)
      (cases expression exp
        (const-exp (num) (num-val num))
        (var-exp (var) (apply-env env var))
        (diff-exp (left right)
          (let* ((num1 (expval->num (value-of left env)))
                 (num2 (expval->num (value-of right env))))
            (num-val (- num1 num2))))
        (zero?-exp (operand)
          (bool-val (zero? (expval->num (value-of operand env)))))
        (if-exp (test then otherwise)
          (if (expval->bool (value-of test env))
              (value-of then env)
              (value-of otherwise env)))
        (let-exp (var rhs body)
          (value-of body (extend-env var (value-of rhs env) env)))
        (proc-exp (var body)
          (proc-val (procedure var body env)))
        (call-exp (rator rand)
          (let* ((proc1 (expval->proc (value-of rator env)))
                 (arg (value-of rand env)))
            (cases proc proc1
              (procedure (var body saved-env)
                (value-of body (extend-env var arg saved-env))))))
        (letrec-exp (name var proc-body body)
          (value-of body (extend-env-rec name var proc-body env)))))))
