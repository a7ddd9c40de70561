;; The inner loops of resample.ts, four samples at a time. In JavaScript a cut takes three times as long.
;; Arguments that are not counts are byte addresses. Each loop may run up to 64 bytes past the end of its arrays.
(module
  (import "js" "memory" (memory 1))

  ;; Scales one row of float pixels, each $stride bytes long. Output pixel x is the sum of $taps pixels from byte
  ;; offset first[x], each times its weight. What spills past a pixel is overwritten by the next.
  (func (export "across")
    (param $from i32) (param $to i32) (param $first i32) (param $weights i32)
    (param $pixels i32) (param $taps i32) (param $stride i32)
    (local $lane i32) (local $at i32) (local $weight i32) (local $end i32) (local $sum v128)
    (loop $pixel
      (local.set $end (i32.add (local.get $weights) (i32.shl (local.get $taps) (i32.const 2))))
      (local.set $lane (i32.const 0))
      (loop $lanes
        (local.set $sum (v128.const f32x4 0 0 0 0))
        (local.set $at (i32.add (i32.add (local.get $from) (local.get $lane)) (i32.load (local.get $first))))
        (local.set $weight (local.get $weights))
        (loop $tap
          (local.set $sum
            (f32x4.add (local.get $sum)
              (f32x4.mul (v128.load (local.get $at)) (v128.load32_splat (local.get $weight)))))
          (local.set $at (i32.add (local.get $at) (local.get $stride)))
          (br_if $tap (i32.lt_u (local.tee $weight (i32.add (local.get $weight) (i32.const 4))) (local.get $end))))
        (v128.store (i32.add (local.get $to) (local.get $lane)) (local.get $sum))
        (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 16))) (local.get $stride))))
      (local.set $weights (local.get $end))
      (local.set $to (i32.add (local.get $to) (local.get $stride)))
      (local.set $first (i32.add (local.get $first) (i32.const 4)))
      (br_if $pixel (local.tee $pixels (i32.sub (local.get $pixels) (i32.const 1))))))

  ;; sums = sums × $keep + p × $a + q × $b, over $bytes of floats.
  (func (export "blend")
    (param $sums i32) (param $keep f32) (param $p i32) (param $a f32) (param $q i32) (param $b f32) (param $bytes i32)
    (local $i i32)
    (loop $next
      (v128.store (i32.add (local.get $sums) (local.get $i))
        (f32x4.add
          (f32x4.mul (v128.load (i32.add (local.get $sums) (local.get $i))) (f32x4.splat (local.get $keep)))
          (f32x4.add
            (f32x4.mul (v128.load (i32.add (local.get $p) (local.get $i))) (f32x4.splat (local.get $a)))
            (f32x4.mul (v128.load (i32.add (local.get $q) (local.get $i))) (f32x4.splat (local.get $b))))))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (local.get $bytes)))))

  ;; Rounds $bytes of floats to 16-bit samples if $deep, else to 8-bit, clamping to their range. Adding 1.5 × 2^23
  ;; leaves the nearest whole number in a float's low bits.
  (func (export "pack") (param $from i32) (param $to i32) (param $bytes i32) (param $deep i32)
    (local $end i32) (local $magic v128) (local $low v128) (local $high v128)
    (local.set $end (i32.add (local.get $from) (local.get $bytes)))
    (local.set $magic (f32x4.splat (f32.const 12582912)))
    (loop $next
      (local.set $low (i32x4.sub (f32x4.add (v128.load (local.get $from)) (local.get $magic)) (local.get $magic)))
      (local.set $high
        (i32x4.sub (f32x4.add (v128.load offset=16 (local.get $from)) (local.get $magic)) (local.get $magic)))
      (if (local.get $deep)
        (then (v128.store (local.get $to) (i16x8.narrow_i32x4_u (local.get $low) (local.get $high))))
        (else
          (local.set $low (i16x8.narrow_i32x4_s (local.get $low) (local.get $high)))
          (v128.store (local.get $to) (i8x16.narrow_i16x8_u (local.get $low) (local.get $low)))))
      (local.set $to (i32.add (local.get $to) (i32.shl (i32.const 8) (local.get $deep))))
      (br_if $next (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 32))) (local.get $end))))))
