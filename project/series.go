package project

// Series is an array of numbers in which NaN is a missing value.
type Series []float64
