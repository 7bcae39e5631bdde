#lang racket/base
;; The hooks that `rewriting.rkt` puts into a student's code, and the record of steps that they keep.

(require "environments.rkt" "expressions.rkt" "limits.rkt" "values.rkt")

(provide traced-evaluator traced-apply-cont enter-clause! note-variable! has-evaluated?
         start-record! end-record! step->json step-env wrapping-step? quietly)

;; A place is a list of a name, a file, a line and a kind.
(struct step (number parent tail? detached? exp env cont bindings begun-by
                     [place #:mutable] [ending #:mutable]))

;; Newest first, or #f when no record is kept.
(define steps #f)
(define most-steps 0)
(define cut? #f)
(define has-evaluated? #f)
;; With continuations as data, Racket's own stack does not tell which steps are open.
(define open-steps '())
;; The latest clause that ran for a continuation, an operator or a `letrec`'s frame, since a step began or ended.
(define latest-clause #f)

(define (start-record! most)
  (set! steps '())
  (set! most-steps most)
  (set! cut? #f)
  (set! open-steps '())
  (set! latest-clause #f))

;; The steps in order, whether there were more, and the clause in which the run ended.
(define (end-record!)
  (define all (reverse steps))
  (set! steps #f)
  (set! quiet? #f)
  (forget-look-up!)
  (values all cut? latest-clause))

(define (recording?) (and steps (not cut?) (not quiet?)))

;; Each of these reads one assigned variable of the student's, and gives a procedure that restores it.
(define savers '())

(define (note-variable! get set)
  (set! savers (cons (lambda () (let ([old (get)]) (lambda () (set old)))) savers)))

(define quiet? #f)

;; Calls the student's code for rho's own sake. What that assigns must not last.
(define (quietly work)
  (define restorers (map (lambda (save) (save)) savers))
  (set! quiet? #t)
  (begin0 (work)
          (set! quiet? #f)
          (for-each (lambda (restore) (restore)) restorers)))

;; Whether a continuation is made of data, and holds none of those that the open steps have.
(define (detached? cont)
  (and (pair? open-steps)
       (let search ([part cont] [depth 0])
         (cond [(or (procedure? part) (steps-from part)) #f]
               [(or (expression? part) (> depth 3)) #t]
               [(struct? part) (andmap (lambda (field) (search field (+ depth 1))) (fields-of part))]
               [(pair? part) (and (search (car part) (+ depth 1)) (search (cdr part) depth))]
               [else (> depth 0)]))))

(define (begin-step! parent tail? exp env cont place)
  (define number (if (null? steps) 0 (+ (step-number (car steps)) 1)))
  (define bindings (quietly (lambda () (describe-environment env))))
  (define lost? (and cont (not tail?) (detached? cont)))
  (define new (step number parent tail? lost? exp env cont bindings latest-clause place #f))
  (set! latest-clause #f)
  (if (< number most-steps) (set! steps (cons new steps)) (set! cut? #t))
  new)

(define (end-step! done value)
  (when (recording?)
    (set-step-ending! done
                      (quietly (lambda ()
                                 (hasheq 'value (describe-with-saved value)
                                         'identity (identity-of value)
                                         'wrapped (wrapped? value)
                                         'env (describe-environment (step-env done))
                                         'by latest-clause))))
    (set! latest-clause #f)))

(define current-step (make-continuation-mark-key))

;; `env-at` and `cont-at` are the positions of those parameters. The expression comes first.
(define (traced-evaluator evaluate place env-at cont-at)
  (lambda arguments
    (set! has-evaluated? #t)
    (count-step!)
    (cond
      [(not (and (recording?) (> (length arguments) (max env-at (or cont-at 0))) (expression? (car arguments))))
       (apply evaluate arguments)]
      [cont-at
       (define cont (list-ref arguments cont-at))
       (define sharing (steps-from cont))
       (define outer (or sharing open-steps))
       (set! open-steps
             (cons (begin-step! (and (pair? outer) (car outer)) (and sharing #t)
                                (car arguments) (list-ref arguments env-at) cont place)
                   outer))
       (apply evaluate arguments)]
      [else
       (call-with-immediate-continuation-mark
        current-step
        (lambda (tail-of)
          (set! latest-clause #f)
          (define new (begin-step! (continuation-mark-set-first #f current-step) (and tail-of #t)
                                   (car arguments) (list-ref arguments env-at) #f place))
          (define value (with-continuation-mark current-step new (apply evaluate arguments)))
          (end-step! new value)
          value))])))

;; The open steps, from the innermost that has this continuation. Those inside it were thrown away.
(define (steps-from cont)
  (memf (lambda (open) (eq? (step-cont open) cont)) open-steps))

;; A step ends when its continuation is applied.
(define (traced-apply-cont apply-cont value-at)
  (lambda (cont . others)
    (when (and (recording?) (>= (length others) value-at))
      (let close ([open (or (steps-from cont) open-steps)])
        (cond [(and (pair? open) (eq? (step-cont (car open)) cont))
               (end-step! (car open) (list-ref others (- value-at 1)))
               (close (cdr open))]
              [else (set! open-steps open)])))
    (apply apply-cont cont others)))

(define (enter-clause! place)
  (when (and (recording?) (pair? steps))
    (define newest (car steps))
    (cond [(not (equal? (cadddr place) "clause")) (set! latest-clause place)]
          [(and (equal? (cadddr (step-place newest)) "procedure")
                (equal? (car place) (variant-of (step-exp newest))))
           (set-step-place! newest place)])))

(define (wrapping-step? done)
  (and (step-ending done) (hash-ref (step-ending done) 'wrapped)))

(define (step->json done)
  (hasheq 'parent (and (step-parent done) (step-number (step-parent done)))
          'tail (step-tail? done)
          'detached (step-detached? done)
          'expr (expression->string (step-exp done))
          'frame (identity-of (step-env done))
          'env (step-bindings done)
          'place (step-place done)
          'by (step-begun-by done)
          'ending (step-ending done)))
