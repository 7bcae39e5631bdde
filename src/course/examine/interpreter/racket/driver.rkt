#lang racket/base
;; rho's side of Racket. It reads one request at a time, and answers each with a line of JSON:
;;
;;   (load PATH SECONDS MIB FOLDER HIDDEN)          loads an interpreter, which may read in FOLDER but not in HIDDEN
;;   (run TEXT SECONDS STEPS)                       runs a program; STEPS may be #f
;;   (trace TEXT SECONDS STEPS RECORDED (NAME ...))  also records its steps, and looks those names up at each

(require "environments.rkt" "expressions.rkt" "limits.rkt" "loading.rkt" "paths.rkt" "tracing.rkt" "values.rkt")

(define mib-to-load 512)
(define way-in #f)
;; Whether its values are under constructors such as `num-val`.
(define wraps? #f)

(define (write-json value)
  (define (write-each open items write-item close)
    (write-string open)
    (foldl (lambda (item separator) (write-string separator) (write-item item) ",") "" items)
    (write-string close))
  (define (escape character)
    (string-append "\\u" (substring (number->string (+ #x10000 (char->integer (string-ref character 0))) 16) 1)))
  (cond
    [(string? value) (write-string (string-append "\"" (regexp-replace* #rx"[\0-\37\"\\\\]" value escape) "\""))]
    [(boolean? value) (write-string (if value "true" "false"))]
    [(number? value) (write value)]
    [(list? value) (write-each "[" value write-json "]")]
    [else (write-each "{" (hash->list value)
                      (lambda (field) (printf "\"~a\":" (car field)) (write-json (cdr field)))
                      "}")]))

;; The message of a syntax error, if that is why a run stopped. SLLGEN's scanner never ends on some signs that it lacks.
(define (syntax-error why text)
  (define parse (or (variable 'scan&parse) parser))
  (define parsed (and parse (not (eq? (stopped-kind why) 'refused)) (with-limits 1 #f (lambda () (parse text)))))
  (define message (stopped-message why))
  (cond [(not (stopped? parsed)) (and (regexp-match? #rx"^(parsing|scanning):" message) message)]
        [(eq? (stopped-kind parsed) 'timeout) "its parser never ends on this text"]
        [else (stopped-message parsed)]))

(define (without-internals message)
  (regexp-replace* #px"literal-string\\d+ |\\s*in production\\s.*$" message ""))

(define (run way text seconds steps)
  (define (described)
    (define value (way text))
    (cons (bare? value) (quietly (lambda () (describe value 20000)))))
  (define result (with-limits seconds steps described))
  (define output (printed-text))
  (cond [(not (stopped? result)) (hasheq 'value (cdr result) 'bare (car result) 'output output)]
        [(syntax-error result text) => (lambda (message) (hasheq 'syntax (without-internals message) 'output output))]
        [else (hasheq (stopped-kind result) (stopped-message result) 'output output)]))

(define (record text seconds steps recorded)
  (start-record! recorded)
  (define answer (run way-in text seconds steps))
  (define-values (all cut? ended-in) (end-record!))
  (hash-set* answer 'steps (map step->json all) 'cut cut? 'by ended-in 'wraps wraps?))

;; If a run fails only when rho looks names up, it is recorded again with no look-ups.
(define (trace text seconds steps recorded asked)
  (set-box! names (map string->symbol asked))
  (define answer (record text seconds steps recorded))
  (define usual (unbox look-up))
  (cond
    [(or (hash-has-key? answer 'value)
         (hash-ref answer 'cut)
         (not (hash-has-key? (run way-in text seconds steps) 'value)))
     answer]
    [else (set-box! look-up #f)
          (begin0 (record text seconds steps recorded) (set-box! look-up usual))]))

;; Tries each way in on the program `7`. If none gives 7, one that reaches the evaluator is the student's fault,
;; and is kept. Otherwise the answer of the first says what is wrong.
(define (choose-way-in! seconds)
  (let try ([ways (ways-in)] [best #f] [best-rank -1])
    (cond
      [(null? ways) best]
      [else
       (define (way text) (let ([value ((car ways) text)]) (note-seven! value) value))
       (define answer (run way "7" seconds 10000))
       (define value (hash-ref answer 'value #f))
       (define rank (cond [(equal? value '("number" "7")) 3]
                          [(and value (equal? (car value) "number")) 2]
                          [has-evaluated? 1]
                          [else 0]))
       (when (> rank best-rank)
         (set! way-in (car ways)))
       (cond [(or (= rank 3) (hash-has-key? answer 'timeout) (hash-has-key? answer 'refused)) answer]
             [else (try (cdr ways) (if (> rank best-rank) answer best) (max rank best-rank))])])))

;; Finds how to look a name up, and whether that gives a location, by looking for the 77 of a small program.
(define (choose-look-up! seconds)
  (define apply-env (or (variable 'apply-env) (variable 'lookup)))
  (define usual (and apply-env (lambda (env name) (apply-env env name))))
  (set-box! deref (variable 'deref))
  (set-box! nameless? (variable 'translation-of-program))
  (start-record! 10)
  (run way-in "let a = 77 in a" seconds 10000)
  (define-values (all cut? ended-in) (end-record!))
  (set! wraps? (ormap wrapping-step? all))
  (define last (and (pair? all) (car (reverse all))))
  (define (finds-77? way through)
    (and last through
         (equal? '("number" "77")
                 (with-limits 1 10000 (lambda () (describe (through (way (step-env last) 'a))))))))
  (define ways
    (filter values (list usual
                         (and apply-env (lambda (env name) (apply-env name env)))
                         (lambda (env name) (env name))
                         (lambda (env name) (hash-ref env name))
                         (lambda (env name) (cdr (assq name env)))
                         (lambda (env name) (cadr (assq name env))))))
  (define direct (findf (lambda (way) (finds-77? way values)) ways))
  (set-box! variables-name-locations? (not direct))
  (set-box! look-up (or direct
                        (findf (lambda (way) (finds-77? way (unbox deref))) ways)
                        (and (not (unbox nameless?)) usual))))

(define (failure why)
  (define raised (stopped-raised why))
  (define places (if (exn:srclocs? raised) ((exn:srclocs-accessor raised) raised) '()))
  (define place (findf (lambda (place) (and (path? (srcloc-source place)) (srcloc-line place))) places))
  (hasheq 'unloaded (stopped-message why)
          'file (and place (file-name (srcloc-source place)))
          'line (and place (srcloc-line place))
          'column (and place (srcloc-column place))))

(define (load path seconds memory folder hidden)
  (set-box! most-mib mib-to-load)
  (limit-reading! path folder hidden)
  (define (try with-hooks?)
    (with-limits seconds #f (load-interpreter (simplify-path (path->complete-path path)) with-hooks?)))
  ;; An error that only the hooks cause must not be laid at the student's door.
  (define result
    (let ([hooked (try #t)])
      (if (and (stopped? hooked) (eq? (stopped-kind hooked) 'error)) (try #f) hooked)))
  (set-box! most-mib memory)
  (define answer (and (not (stopped? result)) (choose-way-in! seconds)))
  (cond
    [(stopped? result) (failure result)]
    [(not answer) (hasheq 'no-way-in #t)]
    [else
     (unless (hash-has-key? answer 'timeout)
       (choose-look-up! seconds))
     (hash-set* answer
                'evaluates has-evaluated?
                'keywords (keywords)
                'grammar syntax-text
                'translates (and (variable 'translation-of-program) #t))]))

(module+ main
  (let serve ()
    (define request (read))
    (unless (eof-object? request)
      (define answer
        (case (car request)
          [(load) (apply load (cdr request))]
          [(run) (apply run way-in (cdr request))]
          [(trace) (apply trace (cdr request))]))
      (write-string "rho: ")
      (write-json answer)
      (newline)
      (flush-output)
      (serve))))
