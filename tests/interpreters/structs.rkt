#lang racket/base
(require racket/match)

(struct const-exp (num))
(struct var-exp (var))
(struct diff-exp (left right))
(struct zero?-exp (operand))
(struct if-exp (test then otherwise))
(struct let-exp (var rhs body))
(struct proc-exp (var body))
(struct call-exp (rator rand))
(struct closure (var body saved-env))

(define (scan&parse text)
  (define tokens (regexp-match* #px"-?\\d+|[a-z][a-z?]*|\\S" text))
  (define (next!) (begin0 (car tokens) (set! tokens (cdr tokens))))
  (define (name!) (string->symbol (next!)))
  (define (skip! token) (unless (equal? (next!) token) (error 'parse "expected ~a" token)))
  (define (after token read!) (skip! token) (read!))
  (define (closed tree) (skip! ")") tree)
  (define (expression!)
    (match (next!)
      ["-" (closed (diff-exp (after "(" expression!) (after "," expression!)))]
      ["zero?" (closed (zero?-exp (after "(" expression!)))]
      ["if" (if-exp (expression!) (after "then" expression!) (after "else" expression!))]
      ["let" (let-exp (name!) (after "=" expression!) (after "in" expression!))]
      ["proc" (proc-exp (after "(" name!) (after ")" expression!))]
      ["(" (closed (call-exp (expression!) (expression!)))]
      [(and word (regexp #rx"^[a-z]")) (var-exp (string->symbol word))]
      [digits (const-exp (or (string->number digits) (error 'parse "unexpected ~a" digits)))]))
  (begin0 (expression!) (unless (null? tokens) (error 'parse "unexpected ~a" (car tokens)))))

(define (value-of exp env)
  (match exp
    [(const-exp num) num]
    [(var-exp var) (hash-ref env var)]
    [(diff-exp left right) (- (value-of left env) (value-of right env))]
    [(zero?-exp operand) (zero? (value-of operand env))]
    [(if-exp test then otherwise) (value-of (if (value-of test env) then otherwise) env)]
    [(let-exp var rhs body) (value-of body (hash-set env var (value-of rhs env)))]
    [(proc-exp var body) (closure var body env)]
    [(call-exp rator rand)
     (match-define (closure var body saved-env) (value-of rator env))
     (value-of body (hash-set saved-env var (value-of rand env)))]))

(define (run text)
  (value-of (scan&parse text) (hasheq)))
