#lang racket/base
;; What rho changes in a student's module, in memory: the tests at its top level go, and hooks come in.
;; A hook is a quoted procedure, so the module needs no new import.

(require "environments.rkt" "expressions.rkt" "tracing.rkt" "values.rkt")

(provide rewrite-module defined-names)

(define (parts form) (or (syntax->list form) '()))

(define (name-of form)
  (if (identifier? form) (symbol->string (syntax-e form)) ""))

(define (head form)
  (if (pair? (syntax-e form)) (name-of (car (syntax-e form))) ""))

(define (rebuild old new) (datum->syntax old new old old))

(define (hook procedure . operands) (cons (list 'quote procedure) operands))

(define (tree-has? datum found?)
  (or (found? datum) (and (pair? datum) (or (tree-has? (car datum) found?) (tree-has? (cdr datum) found?)))))

(define (rewrite-module module-form file with-hooks?)
  (define whole (parts module-form))
  (define body (cdddr whole))
  (define is-wrapped? (and (= (length body) 1) (equal? (head (car body)) "#%module-begin")))
  (define forms (if is-wrapped? (cdr (parts (car body))) body))
  (define text (map syntax->datum forms))
  (define (has? . start)
    (tree-has? text (lambda (datum) (starts-with? datum start))))
  (define is-eopl? (regexp-match? #rx"eopl" (format "~a" (syntax->datum (caddr whole)))))

  ;; A definition or a set-up stays. Any other expression is taken for a test.
  (define (kept? form)
    (define name (head form))
    (or (regexp-match? #rx"^(#%)?(def|struct|require|provide|include|sllgen:make-def|begin-for)|-require$|!$" name)
        (regexp-match? #rx"^(init|install|register|set-?up)" name)
        (equal? name "module")
        (and (member name '("begin" "for-each")) (tree-has? (syntax->datum form) sets-up?))
        (and (not (regexp-match? #rx"test|check" name))
             (let ([macro (string->symbol name)])
               (or (has? 'define-syntax macro) (has? 'define-syntax-rule (list macro)))))))

  (define (place name form kind) (list name file (syntax-line form) kind))

  (define (inside form)
    (define name (head form))
    (define all (parts form))
    (cond
      [(or (null? all) (member name '("quote" "quasiquote" "define-syntax" "define-syntax-rule"))) form]
      [(and is-eopl? (equal? name "all-defined")) (rebuild form '(all-defined-out))]
      [(not with-hooks?) (rebuild form (map inside all))]
      [(and (equal? name "sllgen:make-string-parser") (= (length all) 3))
       (rebuild form (hook note-parser! form (cadr all) (caddr all)))]
      [(and (equal? name "cases") (> (length all) 3))
       (rebuild form (append (list (car all) (cadr all) (inside (caddr all)))
                             (map (lambda (clause) (cases-clause (name-of (cadr all)) clause)) (cdddr all))))]
      [(and (equal? name "match") (> (length all) 2))
       (rebuild form (list* (car all) (inside (cadr all)) (map match-clause (cddr all))))]
      [else (rebuild form (map inside all))]))

  (define (marked clause start variant kind)
    (define body (map inside (list-tail (parts clause) (length start))))
    (define mark (hook enter-clause! (list 'quote (place variant clause kind))))
    (rebuild clause (append start (list (list* 'begin mark body)))))

  (define (cases-clause datatype clause)
    (define all (parts clause))
    (define variant (head clause))
    (define kind (clause-kind (string-downcase datatype) variant))
    ;; A run comes to `end-cont` because of the clause before it.
    (if (and kind (> (length all) 2) (not (regexp-match? #rx"^(else|(end|halt|done|empty)-(cont|k))$" variant)))
        (marked clause (list (car all) (cadr all)) variant kind)
        (inside clause)))

  (define (match-clause clause)
    (define all (parts clause))
    (if (and (> (length all) 1) (regexp-match? #rx"-expr?$" (head (car all))) (not (keyword? (syntax-e (cadr all)))))
        (marked clause (list (car all)) (head (car all)) "clause")
        (inside clause)))

  (define (definition form name rhs)
    (define params (if (equal? (head rhs) "lambda") (map name-of (parts (cadr (parts rhs)))) '()))
    (define wrapped
      (cond
        [(evaluator? (name-of name) params rhs)
         (hook traced-evaluator rhs (list 'quote (place (name-of name) form "procedure"))
               (or (position #rx"env" params) 1) (position #rx"cont([^e]|$)|^k$" params))]
        [(and (regexp-match? #rx"^apply-(cont|k$)" (name-of name)) (> (length params) 1))
         (hook traced-apply-cont rhs (or (position #rx"^v" params) (- (length params) 1)))]
        [(and (regexp-match? #rx"^new-?ref!?$" (name-of name)) (= (length params) 1))
         (hook (lambda (newref) (lambda (value) (cut-short! value) (newref value))) rhs)]
        [(and (equal? (name-of name) "apply-env") (= (length params) 2))
         (hook (lambda (apply-env) (lambda (env name) (count-look-up!) (apply-env env name))) rhs)]
        ;; A test whose value is given a name may fail.
        [(regexp-match? #rx"^(run|value-of|scan&parse)" (head rhs))
         (hook (lambda (test) (car (or (attempt test) '(#f)))) (list 'lambda '() rhs))]
        [else #f]))
    (if wrapped (rebuild form (list (car (parts form)) name wrapped)) form))

  (define (top-level form)
    (define all (parts form))
    (cond
      [(not (and with-hooks? (equal? (head form) "define") (> (length all) 2))) (list form)]
      [(not (identifier? (cadr all)))
       (define header (syntax-e (cadr all)))
       (if (pair? header)
           (list (definition form (car header) (rebuild form (list* 'lambda (cdr header) (cddr all)))))
           (list form))]
      [(has? 'set! (syntax-e (cadr all)))
       (define name (cadr all))
       (list form (hook note-variable! `(lambda () ,name) `(lambda (restored) (set! ,name restored))))]
      [(null? (cdddr all)) (list (definition form (cadr all) (caddr all)))]
      [else (list form)]))

  (rebuild module-form
           (list* (car whole) (cadr whole) (caddr whole)
                  (apply append (map (lambda (form) (top-level (inside form))) (filter kept? forms))))))

;; With them come the parameters of any `(define (name parameter ...) ...)`, which do no harm.
(define (defined-names module-form)
  (define (names form)
    (cond [(regexp-match? #rx"^define" (head form)) (map syntax-e (cons (cadr (parts form)) (parts (cadr (parts form)))))]
          [(equal? (head form) "begin") (apply append (map names (parts form)))]
          [else '()]))
  (apply append (map names (parts module-form))))

(define (starts-with? datum start)
  (or (null? start)
      (and (pair? datum)
           (if (pair? (car start)) (starts-with? (car datum) (car start)) (eq? (car datum) (car start)))
           (starts-with? (cdr datum) (cdr start)))))

(define (sets-up? datum)
  (and (symbol? datum) (regexp-match? #rx"^define|(?<!tests)!$" (symbol->string datum))))

(define (position pattern names)
  (define rest (memf (lambda (name) (regexp-match? pattern name)) (cdr names)))
  (and rest (- (length names) (length rest))))

;; A helper such as `value-of-operand` may give a location, and is no step. It has only a few clauses.
(define (evaluator? name params rhs)
  (define verb (regexp-match #rx"(value-?of|result-of|eval(uate)?|interp(ret)?|execute)(.*)" (string-downcase name)))
  (and verb
       (> (length params) 1)
       (or (regexp-match? #rx"^(-.*(exp|expr|expression|statement))?([/-]k|[/-]cps)?$" (list-ref verb 4))
           (and (not (regexp-match? #rx"rand" name)) (>= (clause-count rhs) 5)))))

(define (clause-count form)
  (apply + (if (regexp-match? #rx"-expr?$" (head form)) 1 0) (map clause-count (parts form))))

(define (clause-kind datatype variant)
  (cond [(regexp-match? #rx"cont|frame" datatype) "continuation"]
        [(regexp-match? #rx"prim|op$|operator" datatype) "operator"]
        [(regexp-match? #rx"env" datatype) (and (regexp-match? #rx"rec" variant) "environment")]
        [(regexp-match? #rx"val" datatype) #f]
        [else "clause"]))
