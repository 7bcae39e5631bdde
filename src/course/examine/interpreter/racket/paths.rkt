#lang racket/base
;; Which files are Racket's own, and which others a student's code may read.

(provide inside? library? limit-reading! readable? without-folder)

(define (inside? path outer)
  (let compare ([inner (explode-path (simplify-path path #f))] [outer (explode-path (simplify-path outer #f))])
    (or (null? outer) (and (pair? inner) (equal? (car inner) (car outer)) (compare (cdr inner) (cdr outer))))))

;; Packages are installed beside the collections.
(define libraries
  (cons (find-system-path 'addon-dir)
        (map (lambda (collections) (build-path collections 'up)) (current-library-collection-paths))))

(define (library? path)
  (ormap (lambda (library) (inside? path library)) libraries))

(define unguarded (current-security-guard))

;; Where a path leads, through any links. One that goes round in a circle leads to the root.
(define (resolved path)
  (parameterize ([current-security-guard unguarded])
    (let follow ([parts (explode-path (path->complete-path path))] [done #f] [links 0])
      (define next (and (pair? parts) (if done (simplify-path (build-path done (car parts)) #f) (car parts))))
      (cond [(not next) done]
            [(> links 40) (car (explode-path done))]
            [(link-exists? next)
             (follow (append (explode-path (path->complete-path (resolve-path next) done)) (cdr parts)) #f (+ links 1))]
            [else (follow (cdr parts) next links)]))))

;; Racket also reads its compiled files and its settings.
(define rackets-own
  (map resolved
       (append libraries
               (list (find-system-path 'config-dir))
               (filter path? (current-library-collection-links))
               (filter (lambda (root) (and (path? root) (complete-path? root))) (current-compiled-file-roots)))))

(define own-folder #f)
(define folder-as-given #f)
(define hidden #f)

;; With no folder, anything may be read. A solution that is itself examined is not hidden.
(define (limit-reading! entry folder solution)
  (set! folder-as-given folder)
  (set! own-folder (and folder (resolved folder)))
  (set! hidden (and solution (not (inside? (resolved entry) (resolved solution))) (resolved solution))))

(define (readable? path)
  (define target (and own-folder (resolved path)))
  (or (not target)
      (and (not (and hidden (inside? target hidden)))
           (ormap (lambda (folder) (inside? target folder)) (cons own-folder rackets-own)))))

;; A message whose paths start from the student's folder, since that may be a temporary one.
(define (without-folder message)
  (if folder-as-given
      (regexp-replace* (regexp-quote (path->string (path->directory-path folder-as-given))) message "")
      message))
