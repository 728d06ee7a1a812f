//go:build cgo

package main

import "github.com/petrostation/petrostation/gui"

var openWindow = gui.Run
