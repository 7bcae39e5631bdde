#lang racket/base
;; Loading a student's modules from their source, and finding the way from a program's text to its value.

(require "expressions.rkt" "paths.rkt" "rewriting.rkt")

(provide load-interpreter variable ways-in file-name)

(define folder #f)
;; The student's modules, the last to be declared first: each a path, and the names that it defines.
(define modules '())

(define (students? path)
  (or (inside? path folder) (not (library? path))))

;; A file's name as seen from the interpreter's folder.
(define (file-name path)
  (let relative ([inner (explode-path path)] [outer (explode-path folder)])
    (if (and (pair? outer) (pair? (cdr inner)) (equal? (car inner) (car outer)))
        (relative (cdr inner) (cdr outer))
        (path->string (apply build-path (append (map (lambda (_) 'up) outer) inner))))))

(define (read-module path)
  (define forms
    (call-with-input-file path
      (lambda (in)
        (port-count-lines! in)
        (regexp-try-match #rx#"^\357\273\277" in)
        (parameterize ([read-accept-reader #t] [read-accept-lang #t])
          (let more ()
            (define form (read-syntax path in))
            (if (eof-object? form) '() (cons form (more))))))))
  (define first (and (pair? forms) (syntax->list (car forms))))
  (if (and first (> (length first) 2) (eq? (syntax-e (car first)) 'module))
      (car forms)
      ;; DrRacket can choose the book's language from a menu, and then the file does not name it.
      (datum->syntax #f (list* 'module 'interpreter 'eopl '(provide (all-defined-out)) forms))))

(define (declare! path with-hooks?)
  (define-values (parent name is-folder?) (split-path path))
  ;; Racket asks for a file with the old ending `.ss` under the new one.
  (define source (or (findf file-exists? (list path (path-replace-extension path ".ss"))) path))
  (define form (rewrite-module (read-module source) (file-name source) with-hooks?))
  (parameterize ([current-load-relative-directory parent])
    (eval (datum->syntax form (cons (namespace-module-identifier) (cdr (syntax-e form))) form form)))
  (set! modules (cons (cons path (defined-names form)) modules)))

;; The handler stays in place, since a module may be loaded only when a program needs it.
(define (load-interpreter path with-hooks?)
  (define-values (parent name is-folder?) (split-path path))
  (set! folder parent)
  (set! modules '())
  (current-namespace (make-base-empty-namespace))
  (current-load/use-compiled
   (lambda (file module-name)
     (cond [(not (and module-name (students? file))) (load-library file module-name)]
           ;; Racket asks whether a submodule has been compiled apart.
           [(and (pair? module-name) (not (car module-name))) (void)]
           [else (parameterize ([current-inspector inspector]) (declare! file with-hooks?))])))
  (lambda ()
    (parameterize ([current-inspector inspector])
      (dynamic-require path #f))))

(define load-library (current-load/use-compiled))
;; The fields of a student's structures can be read from above their inspector.
(define inspector (make-inspector))

;; A procedure of the student's, whether or not its module provides it.
(define (variable name)
  (ormap (lambda (module)
           (define found
             (and (memq name (cdr module))
                  (namespace-variable-value name #t (lambda () #f) (module->namespace (car module)))))
           (and (procedure? found) found))
         modules))

;; The procedures that may take a program's text to its value, the likeliest first.
(define (ways-in)
  (define (first-of . names) (ormap variable names))
  (define initialize-store!
    (let ([found (variable 'initialize-store!)])
      (if (and found (procedure-arity-includes? found 0)) found void)))
  (define (through . procedures)
    (and (andmap values procedures)
         (lambda (text)
           ;; A `run` that is not used may have been the one to do this.
           (initialize-store!)
           (foldl (lambda (procedure value) (procedure value)) text procedures))))
  (define parse (or (variable 'scan&parse) parser))
  (define whole (first-of 'value-of-program 'eval-program 'evaluate-program 'result-of-program 'value-of-translation))
  (define init-env (first-of 'init-env 'initial-env 'empty-env))
  (define (in-init-env evaluate)
    (and evaluate init-env (lambda (tree) (evaluate tree (init-env)))))
  (define (body program)
    (if (regexp-match? #rx"program" (variant-of program)) (car (fields-of program)) program))
  (filter values
          (list (variable 'run)
                (through parse (variable 'translation-of-program) whole)
                (through parse whole)
                (through parse (in-init-env whole))
                (through whole)
                (through parse body (in-init-env (first-of 'value-of 'value-of-exp 'eval-expression 'eval-exp)))
                (first-of 'interpret 'evaluate 'interp))))
