#lang racket/base
;; Running a student's code so that it ends, and touches nothing outside Racket.

(require "paths.rkt")

(provide with-limits most-mib count-step! printed-text (struct-out stopped))

;; Why some code gave no value. The kind is 'error, 'timeout or 'refused.
(struct stopped (kind message raised))

(define most-mib (box #f))
(define most-output (* 4 1024 1024))
(define output-kept 4096)

(define stop! #f)
(define most-steps #f)
(define steps-taken 0)
(define printed (open-output-bytes))

(define (printed-text)
  (bytes->string/utf-8 (get-output-bytes printed) #\?))

;; Counting steps finds an endless run much sooner than the clock does.
(define (count-step!)
  (set! steps-taken (+ steps-taken 1))
  (when (and most-steps (> steps-taken most-steps))
    (stop! 'timeout (format "it had not ended after ~a steps" most-steps))))

(define (make-output)
  (define size 0)
  (define (write-out bytes start end non-block? breakable?)
    (write-bytes bytes printed start (min end (+ start (max 0 (- output-kept size)))))
    (set! size (+ size (- end start)))
    (when (> size most-output)
      (stop! 'timeout "it printed more than 4 MiB"))
    (- end start))
  (make-output-port 'output always-evt write-out void))

(define guard
  (make-security-guard
   (current-security-guard)
   (lambda (who path modes)
     (when (memq 'execute modes)
       (stop! 'refused (format "it tries to start the program ~a" path)))
     (when (or (memq 'write modes) (memq 'delete modes))
       (stop! 'refused (format "it tries to change the file ~a" path)))
     (when (and path (memq 'read modes) (not (readable? path)))
       (stop! 'refused (format "it tries to read ~a, which is not its own" path))))
   (lambda _ (stop! 'refused "it tries to use the network"))
   (lambda _ (stop! 'refused "it tries to make a link"))))

(define (message-of raised)
  (if (exn? raised) (without-folder (exn-message raised)) (format "it raised ~e" raised)))

;; The value of `work`, or a `stopped`. The seconds are the processor's, so a busy machine stops nothing early.
(define (with-limits seconds steps work)
  (define custodian (make-custodian))
  (define result (stopped 'error "its thread was ended" #f))
  (define (end! outcome)
    (set! result outcome)
    (custodian-shutdown-all custodian))
  (set! stop! (lambda (kind message) (end! (stopped kind (without-folder message) #f))))
  (set! most-steps steps)
  (set! steps-taken 0)
  (set! printed (open-output-bytes))
  (define output (make-output))
  (define started (current-process-milliseconds))
  (define memory (current-memory-use))
  (define worker
    (parameterize ([current-custodian custodian]
                   [current-security-guard guard]
                   [current-input-port (open-input-string "")]
                   [current-output-port output]
                   [current-error-port output]
                   [error-print-width 120]
                   [exit-handler (lambda (status) (stop! 'error "it called `exit`"))])
      (thread (lambda ()
                (set! result
                      (with-handlers ([(lambda (raised) #t)
                                       (lambda (raised) (stopped 'error (message-of raised) raised))])
                        (work)))))))
  (let watch ([turns 0])
    (cond
      [(sync/timeout 0.05 worker) (custodian-shutdown-all custodian)]
      [(> (current-memory-use) (+ memory (* (unbox most-mib) 1024 1024)))
       (stop! 'timeout (format "it took more than ~a MiB of memory" (unbox most-mib)))
       (collect-garbage)]
      ;; A run that sleeps uses no processor, so the turns of this loop count too.
      [(or (> (- (current-process-milliseconds) started) (* 1000 seconds)) (> turns (* 60 seconds)))
       (stop! 'timeout (format "it had not ended after ~a s" seconds))]
      [else (watch (+ turns 1))]))
  result)
