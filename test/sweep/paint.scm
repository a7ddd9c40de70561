; Lays an old photo on a canvas, as a mapper would, and exports it. ways.js writes the calls.

(define (top image) (vector-ref (cadr (gimp-image-get-layers image)) 0))

(define (merge-to-image-size image)
  (gimp-layer-resize-to-image-size (car (gimp-image-merge-visible-layers image CLIP-TO-IMAGE))))

; The photo is a gradient from dark to light. It is painted at the image's precision, so a 16-bit photo uses all 16 bits.
(define (add-photo image is-grey)
  (let* ((width (/ (car (gimp-image-width image)) 2))
         (photo (car (gimp-layer-new image width 160 (if is-grey GRAYA-IMAGE RGBA-IMAGE) "photo" 100 LAYER-MODE-NORMAL))))
    (gimp-image-insert-layer image photo 0 0)
    (gimp-context-set-foreground '(24 16 8))
    (gimp-context-set-background '(200 215 235))
    (gimp-context-set-gradient-fg-bg-rgb)
    (gimp-drawable-edit-gradient-fill photo GRADIENT-LINEAR 0 FALSE 1 0 FALSE 0 0 width 160)
    (gimp-layer-set-offsets photo (/ width 2) 48)
    photo))

; Makes a strip along the bottom of the photo half transparent, like a feathered edge.
(define (fade image photo)
  (gimp-image-select-rectangle image CHANNEL-OP-REPLACE 0 176 (car (gimp-image-width image)) 32)
  (gimp-context-set-opacity 50)
  (gimp-drawable-edit-fill photo FILL-TRANSPARENT)
  (gimp-context-set-opacity 100)
  (gimp-selection-none image))

; Returns the painted image. ways.js describes the values of `layers`.
(define (paint canvas mode precision layers)
  (let* ((image (car (gimp-file-load RUN-NONINTERACTIVE canvas canvas)))
         (canvas-layer (top image)))
    (gimp-image-undo-disable image)
    (gimp-context-set-background '(255 255 255))
    (if (eq? mode 'grey) (gimp-image-convert-grayscale image))
    (if (not (= precision PRECISION-U8-GAMMA)) (gimp-image-convert-precision image precision))
    (add-photo image (eq? mode 'grey))
    (if (eq? layers 'feathered) (fade image (top image)))
    (case layers
      ((flat) (gimp-image-flatten image))
      ((trimmed) (gimp-image-remove-layer image canvas-layer))
      ((alone feathered) (gimp-image-remove-layer image canvas-layer) (gimp-layer-resize-to-image-size (top image))))
    (if (eq? mode 'indexed) (gimp-image-convert-indexed image CONVERT-DITHER-NONE CONVERT-PALETTE-GENERATE 255 FALSE FALSE ""))
    image))

; Saves what GIMP shows, as 8-bit sRGB. With `flattens`, transparent parts are white, as they are in a JPEG.
(define (save-shown image file flattens)
  (let ((copy (car (gimp-image-duplicate image))))
    (gimp-context-set-background '(255 255 255))
    (if flattens (gimp-image-flatten copy) (merge-to-image-size copy))
    (if (not (= (car (gimp-image-base-type copy)) RGB)) (gimp-image-convert-rgb copy))
    (if (not (= (car (gimp-image-get-precision copy)) PRECISION-U8-GAMMA))
        (gimp-image-convert-precision copy PRECISION-U8-GAMMA))
    (file-png-save2 RUN-NONINTERACTIVE copy (top copy) file file 0 1 0 0 0 0 0 0 1)
    (gimp-image-delete copy)))

; Does the conversions that File > Export does before it saves, which a script does not get.
; Only a TIFF keeps its layers, each at the layer's own size.
(define (export image file format save . settings)
  (case format
    ((jpg) (gimp-image-flatten image))
    ((png webp) (merge-to-image-size image)))
  (if (and (eq? format 'jpg) (= (car (gimp-image-base-type image)) INDEXED)) (gimp-image-convert-rgb image))
  (apply save RUN-NONINTERACTIVE image (top image) file file settings))
