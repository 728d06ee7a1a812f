// Command asm writes the AVX2/FMA kernels of package band. It is a module of its own so that
// avo is no dependency of the program. Run it through go generate in the parent folder.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vectors is the width of a strip in 32-byte registers. Four give eight independent sums, which
// keeps two FMA units with a latency of four cycles full.
const vectors = 4

// precision holds the instructions that differ between complex64 and complex128.
type precision struct {
	name, element string
	bytes         int
	swapParts     uint8
	broadcast     func(...operand.Op)
	fma, sub, mul func(...operand.Op)
	permute       func(...operand.Op)
	addSub        func(a, b, dst operand.Op)
}

func main() {
	build.ConstraintExpr("!purego")
	eliminate(precision{
		name: "eliminate128AVX", element: "complex128", bytes: 16, swapParts: 0b0101,
		broadcast: build.VBROADCASTSD, fma: build.VFMADD231PD, sub: build.VSUBPD, mul: build.VMULPD,
		permute: build.VPERMILPD, addSub: build.VADDSUBPD,
	})
	eliminate(precision{
		name: "eliminate64AVX", element: "complex64", bytes: 8, swapParts: 0b10110001,
		broadcast: build.VBROADCASTSS, fma: build.VFMADD231PS, sub: build.VSUBPS, mul: build.VMULPS,
		permute: build.VPERMILPS, addSub: build.VADDSUBPS,
	})
	narrow()
	dotAxpy()
	build.Generate()
}

func load(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func zeros() (sums [vectors]reg.VecVirtual) {
	for i := range sums {
		sums[i] = build.YMM()
		build.VXORPS(sums[i], sums[i], sums[i])
	}
	return sums
}

// repeat emits a loop that runs body n times, n ≥ 0.
func repeat(n reg.Register, body func()) {
	build.TESTQ(n, n)
	build.JLE(operand.LabelRef("done"))
	build.Label("loop")
	body()
	build.DECQ(n)
	build.JNZ(operand.LabelRef("loop"))
	build.Label("done")
}

// eliminate sums the products with the real and the imaginary part of each coefficient apart,
// so that the inner loop has no shuffle.
func eliminate(p precision) {
	build.TEXT(p.name, build.NOSPLIT, "func(dst, coef, x, scale *"+p.element+", coefStep, xStep, n int)")
	build.Pragma("noescape")
	dst, coef, x, scale := load("dst"), load("coef"), load("x"), load("scale")
	coefStep, xStep, n := load("coefStep"), load("xStep"), load("n")
	build.IMUL3Q(operand.U8(p.bytes), coefStep, coefStep)
	build.IMUL3Q(operand.U8(p.bytes), xStep, xStep)
	byReal, byImag := zeros(), zeros()
	re, im := build.YMM(), build.YMM()
	repeat(n, func() {
		p.broadcast(at(coef, 0), re)
		p.broadcast(at(coef, p.bytes/2), im)
		for i := range vectors {
			v := build.YMM()
			build.VMOVUPS(at(x, 32*i), v)
			p.fma(v, re, byReal[i])
			p.fma(v, im, byImag[i])
		}
		build.ADDQ(coefStep, coef)
		build.ADDQ(xStep, x)
	})
	p.broadcast(at(scale, 0), re)
	p.broadcast(at(scale, p.bytes/2), im)
	for i := range vectors {
		v, w := build.YMM(), byImag[i]
		p.permute(operand.U8(p.swapParts), w, w)
		p.addSub(w, byReal[i], w)
		build.VMOVUPS(at(dst, 32*i), v)
		p.sub(w, v, v)
		p.permute(operand.U8(p.swapParts), v, w)
		p.mul(re, v, v)
		p.mul(im, w, w)
		p.addSub(w, v, v)
		build.VMOVUPS(v, at(dst, 32*i))
	}
	build.VZEROUPPER()
	build.RET()
}

// narrow adds and takes away an offset, which turns what would be a denormal into zero.
func narrow() {
	build.TEXT("narrowAVX", build.NOSPLIT, "func(dst *complex64, src *complex128, offset *float32, pairs int)")
	build.Pragma("noescape")
	dst, src, offset, v := load("dst"), load("src"), build.XMM(), build.XMM()
	build.VBROADCASTSS(at(load("offset"), 0), offset)
	repeat(load("pairs"), func() {
		build.VCVTPD2PSY(at(src, 0), v)
		build.VADDPS(offset, v, v)
		build.VSUBPS(offset, v, v)
		build.VMOVUPS(v, at(dst, 0))
		build.ADDQ(operand.U8(32), src)
		build.ADDQ(operand.U8(16), dst)
	})
	build.VZEROUPPER()
	build.RET()
}

// dotAxpy unpacks each Pair with a mask for its first half and a shift for its second.
func dotAxpy() {
	build.TEXT("dotAxpyAVX", build.NOSPLIT, "func(a, b *uint32, x, y *float32, weights, dots *[2]float32, strips int)")
	build.Pragma("noescape")
	a, b, x, y, weights := load("a"), load("b"), load("x"), load("y"), load("weights")
	firstWeight, secondWeight, mask := build.YMM(), build.YMM(), build.YMM()
	build.VBROADCASTSS(at(weights, 0), firstWeight)
	build.VBROADCASTSS(at(weights, 4), secondWeight)
	build.VPCMPEQD(firstWeight, firstWeight, mask)
	build.VPSLLD(operand.U8(16), mask, mask)
	unpack := func(from operand.Mem) (first, second reg.VecVirtual) {
		first, second = build.YMM(), build.YMM()
		build.VMOVDQU(from, second)
		build.VPAND(mask, second, first)
		build.VPSLLD(operand.U8(16), second, second)
		return first, second
	}
	sums := zeros() // even ones for the first halves, odd ones for the second
	repeat(load("strips"), func() {
		build.PREFETCHT0(at(a, 2048))
		build.PREFETCHT0(at(a, 2048+64))
		for i := range vectors {
			v := build.YMM()
			first, second := unpack(at(a, 32*i))
			build.VMOVUPS(at(x, 32*i), v)
			build.VFMADD231PS(v, first, sums[i%2*2])
			build.VFMADD231PS(v, second, sums[i%2*2+1])
			first, second = unpack(at(b, 32*i))
			build.VFMADD213PS(at(y, 32*i), firstWeight, first)
			build.VFMADD231PS(second, secondWeight, first)
			build.VMOVUPS(first, at(y, 32*i))
		}
		for _, pointer := range []reg.Register{a, b, x, y} {
			build.ADDQ(operand.U32(32*vectors), pointer)
		}
	})
	dots := load("dots")
	for half := range 2 {
		total := build.XMM()
		build.VADDPS(sums[half+2], sums[half], sums[half])
		build.VEXTRACTF128(operand.U8(1), sums[half], total)
		build.VADDPS(sums[half].AsX(), total, total)
		build.VHADDPS(total, total, total)
		build.VHADDPS(total, total, total)
		build.VMOVSS(total, at(dots, 4*half))
	}
	build.VZEROUPPER()
	build.RET()
}
