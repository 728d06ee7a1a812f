//go:build !amd64 || purego

package band

func eliminate128(dst, coef, x []complex128, scale complex128, coefStep, xStep, n int) {
	eliminate128Go(dst, coef, x, scale, coefStep, xStep, n)
}

func eliminate64(dst, coef, x []complex64, scale complex64, coefStep, xStep, n int) {
	eliminate64Go(dst, coef, x, scale, coefStep, xStep, n)
}

func narrow(dst []complex64, src []complex128) { narrowGo(dst, src) }

// DotAxpy takes a and b as two rows each. It returns the products of a's rows with x, and adds
// b's rows, weighted, to y.
func DotAxpy(a, b []Pair, x, y []float32, weights [2]float32) [2]float32 {
	return dotAxpyGo(a, b, x, y, weights)
}
