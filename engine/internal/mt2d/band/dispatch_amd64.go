//go:build !purego

package band

import "golang.org/x/sys/cpu"

var hasAVX = cpu.X86.HasAVX2 && cpu.X86.HasFMA

func eliminate128(dst, coef, x []complex128, scale complex128, coefStep, xStep, n int) {
	if !hasAVX {
		eliminate128Go(dst, coef, x, scale, coefStep, xStep, n)
		return
	}
	eliminate128AVX(&dst[:strip][0], &coef[0], &x[0], &scale, coefStep, xStep, n)
}

func eliminate64(dst, coef, x []complex64, scale complex64, coefStep, xStep, n int) {
	if !hasAVX {
		eliminate64Go(dst, coef, x, scale, coefStep, xStep, n)
		return
	}
	eliminate64AVX(&dst[:Lanes][0], &coef[0], &x[0], &scale, coefStep, xStep, n)
}

func narrow(dst []complex64, src []complex128) {
	if !hasAVX {
		narrowGo(dst, src)
		return
	}
	offset, even := flushOffset, len(src)&^1
	narrowAVX(&dst[:len(src)][0], &src[0], &offset, even/2)
	narrowGo(dst[even:], src[even:])
}

// DotAxpy takes a and b as two rows each. It returns the products of a's rows with x, and adds
// b's rows, weighted, to y. Doing both at once hides the work on b, which is in cache, behind the
// wait for a, which is not. len(a) is a positive multiple of RowAlign.
func DotAxpy(a, b []Pair, x, y []float32, weights [2]float32) (dots [2]float32) {
	if !hasAVX {
		return dotAxpyGo(a, b, x, y, weights)
	}
	n := len(a)
	dotAxpyAVX(&a[0], &b[:n][0], &x[:n][0], &y[:n][0], &weights, &dots, n/RowAlign)
	return dots
}
