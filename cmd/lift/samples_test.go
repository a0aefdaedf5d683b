package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/zlib"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/lifting/lifting"
)

var update = flag.Bool("update", false, "rewrite generated files, instead of checking them")

const unchanged = "apply lgt53 - --levels 0"

func pngOf(img image.Image) string {
	var data strings.Builder
	must(0, png.Encode(&data, img))
	return data.String()
}

func npyOf(header, data string) string {
	return fmt.Sprintf("%s\x01\x00%c\x00%s%s", npyMagic, len(header), header, data)
}

func vectorOf(kind, shape, data string) string {
	return npyOf(fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", kind, shape), data)
}

func TestArraysThatNumPyWrote(t *testing.T) {
	archive := must(zip.OpenReader("testdata/numpy.npz"))
	defer archive.Close()
	same(t, fmt.Sprint(len(archive.File)), "28")
	for _, member := range archive.File {
		data := string(must(io.ReadAll(must(member.Open()))))
		for _, flag := range []string{"--int", "--int=false"} {
			same(t, member.Name+lift(data, unchanged, flag).stdout, member.Name+"1 2 3\n4 5 100\n")
		}
	}
}

var goodFiles = map[string]string{
	"\ufeffP2 1 1 9 7":   "7\n",
	"P2 2 2 255 1 2 3 4": "1 2\n3 4\n",
	"P2\r\n# made by hand\r\n2 1\r\n300\r\n7 300\r\n": "7 300\n",
	"P5 2 1 255\n\n ":                         "10 32\n",
	"P5\r\n2 1\r\n255\r\n\x07\n":              "7 10\n",
	"P5 2 1 255\r\n\x07":                      "10 7\n",
	"P5 2 1 255 \n\x07\n":                     "10 7\n",
	"P5 1 1 256\n\x01\x00":                    "256\n",
	"P5\n2 1 65535\n\x01\x00\x00\x09":         "256 9\n",
	vectorOf(">i2", "2,", "\xff\xfe\x01\x00"): "-2 256\n",
	vectorOf("<f2", "2,", "\x01\x00\x00\xc1"): "5.960464477539063e-08 -2.5\n",
	pngOf(&image.Gray{Pix: []byte{1, 255}, Stride: 2, Rect: image.Rect(0, 0, 2, 1)}):                               "1 255\n",
	pngOf(&image.Gray16{Pix: []byte{1, 2, 0, 3}, Stride: 2, Rect: image.Rect(0, 0, 1, 2)}):                         "258\n3\n",
	pngOf(&image.RGBA{Pix: []byte{9, 9, 9, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}):                         "9\n",
	pngOf(image.NewPaletted(image.Rect(0, 0, 2, 1), color.Palette{color.Gray{Y: 77}, color.RGBA{R: 255, A: 255}})): "77 77\n",

	"P6 1 1 255 rgb":     "[[[114, 103, 98]]]\n",
	"P3 1 1 999 1 2 999": "[[[1, 2, 999]]]\n",
	npyOf("{'descr': '|u1', 'fortran_order': True, 'shape': (2, 1, 3), }", "\x00\x03\x01\x04\x02\x05"):  "[[[0, 1, 2]],\n [[3, 4, 5]]]\n",
	pngOf(&image.RGBA{Pix: []byte{9, 8, 9, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}):              "[[[9, 8, 9]]]\n",
	pngOf(&image.NRGBA{Pix: []byte{201, 8, 9, 1}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}):             "[[[201, 8, 9, 1]]]\n",
	pngOf(&image.NRGBA64{Pix: []byte{1, 0, 0, 2, 0, 3, 0, 0}, Stride: 8, Rect: image.Rect(0, 0, 1, 1)}): "[[[256, 2, 3, 0]]]\n",
	pngOf(image.NewPaletted(image.Rect(0, 0, 1, 1), color.Palette{color.NRGBA{R: 200, A: 3}})):          "[[[200, 0, 0, 3]]]\n",
}

func TestFilesAreKnownByTheirContent(t *testing.T) {
	for data, want := range goodFiles {
		same(t, lift(data, unchanged).expect(t, 0, "", "").stdout, want)
	}
}

// hugePNG returns the start of a file that claims 2^28 samples.
func hugePNG() string {
	var data strings.Builder
	must(pngChunks{&data, "IHDR"}.Write([]byte{0, 0, 0x40, 0, 0, 0, 0x40, 0, 16, 0, 0, 0, 0}))
	must(pngChunks{&data, "IDAT"}.Write([]byte{0x78, 1}))
	return pngMagic + data.String()
}

var badFiles = map[string]string{
	"P2 2 2 255 1 2 3":                    "sample 4: it ends before",
	"P2 1 1 255 1 2":                      "goes on after",
	"P2 1 1 255 1.5":                      "whole number",
	"P2 1 1 7 8":                          "above the largest value of 7",
	"P5 0 1 255 ":                         "no samples",
	"P5 1 1 0 x":                          "from 1 to 65535",
	"P5 16384 16384 255 x":                "ends before",
	"P5 99999 99999 255 x":                "above the limit",
	"P5 99999999999999999999 1 255 x":     "above the limit",
	"P6 1 1 255 rg":                       "ends before",
	"\xff\xd8\xff\xe0":                    "convert it to PNG",
	hugePNG():                             "ends before",
	pngMagic:                              "PNG header",
	npyMagic + "\x01\x00\xff":             "ends within its header",
	npyMagic + "\x02\x00\x00\x00\x00\x7f": "above the limit",
	vectorOf("<c8", "1,", "12345678"):     "its type",
	vectorOf("|O", "1,", ""):              "its type",
	vectorOf("|u1", "", "x"):              "0 dimensions",
	vectorOf("|u1", strings.Repeat("1,", 33), "x"):                  "limit of 32",
	vectorOf("|u1", "1024, 1024, 1024, 1024, 1024, 1024, 1024", ""): "above the limit",
	vectorOf("|u1", "-1,", ""):                                      "no samples",
	vectorOf("<f8", "268435456,", ""):                               "ends before",
	vectorOf("|u1", "1,", "12"):                                     "goes on after",
	vectorOf("<f2", "1,", "\x00\x7e"):                               "not finite",
	vectorOf("<i8", "1,", "12345678"):                               "2^53",
	vectorOf("<u8", "1,", "1234567\xff"):                            "does not fit",
}

func TestBadFilesAreRefusedWithTheirCause(t *testing.T) {
	for data, cause := range badFiles {
		lift(data, unchanged).expect(t, exitFailed, "", cause)
	}
	lift(vectorOf("<f2", "1,", "\x00\x38"), unchanged+" --int").expect(t, exitFailed, "", "0.5 is no integer")
}

func FuzzFiles(f *testing.F) {
	for _, files := range []map[string]string{goodFiles, badFiles} {
		for data := range files {
			f.Add([]byte(data))
		}
	}
	f.Add([]byte("# cA1\n1\n# cH1\n1\n# cV1\n1\n# cD1\n1"))
	f.Fuzz(func(t *testing.T, data []byte) {
		r, _, err := decodeSamples[float64](bufio.NewReader(bytes.NewReader(data)))
		if count, _ := countSamples(r.shape); err == nil && (count == 0 || len(r.data) != count || checkFinite(r.data) != nil) {
			t.Errorf("read %d samples, as %v", len(r.data), r.shape)
		}
		if o := lift(string(data), "dwt haar - --inverse"); o.status != exitDone && o.stderr == "" {
			t.Errorf("failed with no message")
		}
	})
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	inNewFolder(t)
	for _, samples := range []string{"1 300\n65535 0\n", "0 255 7\n", "0 256 7\n"} {
		for _, kind := range []fileKind{textFile, csvFile, npyFile, pngFile, pgmFile} {
			for _, flag := range []string{"--int", "--int=false"} {
				lift(samples, unchanged, flag, "-o", "out"+string(kind)).expect(t, 0, "", "")
				same(t, lift("", "apply lgt53 --levels 0", flag, "out"+string(kind)).expect(t, 0, "", "").stdout, samples)
			}
		}
	}
	lift("0 200 3\n9 9 255", "apply db4 - --levels 2 -o bands.npy")
	lift("", "apply db4 bands.npy --levels 2 --inverse --axes 0,1 -o back.png").expect(t, 0, "", "")
	same(t, lift("", "apply haar back.png --levels 0").stdout, "0 200 3\n9 9 255\n")
}

func TestAFailureLeavesTheOldFiles(t *testing.T) {
	inNewFolder(t)
	succeeds(t, os.WriteFile("old.png", []byte("old"), 0o600))
	lift("1 -2", unchanged+" -o old.png --save T.json").expect(t, exitFailed, "", "sample 2 is -2")
	lift("1 2.5", unchanged+" -o old.png").expect(t, exitFailed, "", "sample 2 is 2.5")
	lift("1 2", unchanged+" -o missing/new.txt --picture old.png").expect(t, exitFailed, "", "cannot write missing/new.txt")
	lift("1 2", unchanged+" -o old.png --picture ./old.png").expect(t, exitUsage, "", "cannot both")
	lift("1 2", unchanged+" -o new.tiff").expect(t, exitUsage, "", ".png")
	same(t, string(must(os.ReadFile("old.png"))), "old")
	same(t, fmt.Sprint(must(filepath.Glob("*"))), "[old.png]")
}

func pictureOf(t *testing.T, samples, command string) *image.Gray {
	path := filepath.Join(t.TempDir(), "picture.png")
	if o := lift(samples, command, "--picture", path); o.status != exitDone {
		t.Fatalf("%s: %+v", command, o)
	}
	return must(png.Decode(bytes.NewReader(must(os.ReadFile(path))))).(*image.Gray)
}

func TestPicturesPutEachBandInItsPlace(t *testing.T) {
	const stripes = "0 8 0 8\n0 8 0 8\n4 4 9 9\n4 4 9 9\n" // detail only along the upper rows
	const want = "[0 0 %[1]d %[1]d 0 255 128 128 128 128 128 128 128 128 128 128]"
	same(t, fmt.Sprint(pictureOf(t, stripes, "apply vc2-haar0 - --int").Pix), fmt.Sprintf(want, 255))
	same(t, fmt.Sprint(pictureOf(t, stripes, "dwt haar -").Pix), fmt.Sprintf(want, 0))
	for _, command := range []string{"apply lgt53 - --levels 2", "dwt haar - --levels 2"} {
		same(t, pictureOf(t, "3 1 4 1 5 9 2 6", command).Rect.String(), "(0,0)-(1024,384)")
	}
	same(t, pictureOf(t, "5 7", "apply lgt53 - --levels 64 --origin 1,1").Rect.String(), "(0,0)-(2,1)")
}

// The last digits of sines differ between processors, so the stored picture is not compared.
func TestGeneratedPicture(t *testing.T) {
	const size = 384
	scene := image.NewGray(image.Rect(0, 0, size, size))
	for i := range scene.Pix {
		x, y := float64(i%size), float64(i/size)
		shade := 190 - y/4
		switch {
		case math.Hypot(x-290, y-85) < 45: // a sun
			shade = 250
		case y > 300+12*math.Sin(x/40): // a field
			shade = 70 + 25*math.Sin(x*y/250)
		case y > 170 && math.Abs(x-130) < 75: // a house, with windows
			shade = 110 + 110*float64(int(x/25)%2*(int(y/32)%2))
		case y <= 170 && math.Abs(x-130) < y-75: // its roof
			shade = 40
		}
		scene.Pix[i] = uint8(shade)
	}
	picture := pictureOf(t, pngOf(scene), "apply cdf97 - --levels 2")
	same(t, picture.Rect.String(), scene.Rect.String())
	if *update {
		succeeds(t, os.WriteFile("../../docs/bands.png", []byte(pngOf(picture)), 0o666))
	}
}

// greyPNG returns a file of one row, with samples of some bits packed into it, and any chunks before them.
func greyPNG(width, depth byte, row string, chunks map[string]string) string {
	var data, packed strings.Builder
	must(pngChunks{&data, "IHDR"}.Write([]byte{0, 0, 0, width, 0, 0, 0, 1, depth, 0, 0, 0, 0}))
	for kind, content := range chunks {
		must(pngChunks{&data, kind}.Write([]byte(content)))
	}
	deflater := zlib.NewWriter(&packed)
	must(deflater.Write([]byte("\x00" + row)))
	must(0, deflater.Close())
	must(pngChunks{&data, "IDAT"}.Write([]byte(packed.String())))
	must(pngChunks{&data, "IEND"}.Write(nil))
	return pngMagic + data.String()
}

func TestShallowPNGKeepsItsValues(t *testing.T) {
	same(t, lift(greyPNG(4, 2, "\x1b", nil), unchanged).expect(t, 0, "", "from 0 to 3").stdout, "0 1 2 3\n")
	transparentSeven := map[string]string{"tRNS": "\x00\x07"}
	same(t, lift(greyPNG(2, 4, "\x7c", transparentSeven), unchanged).stdout, "[[[7, 0],\n  [12, 15]]]\n")
}

func TestAnImageComesBackAsBrightAsItWas(t *testing.T) {
	inNewFolder(t)
	restored := func(image, name, remark string) string {
		lift(image, "apply lgt53 - --int --save T.json -o bands.npy")
		lift("", "apply T.json bands.npy --inverse -o "+name).expect(t, exitDone, "", remark)
		return contentOf(t, name)
	}
	transparentSeven := map[string]string{"tRNS": "\x00\x07"}
	for remark, files := range map[string][]string{
		"":              {greyPNG(3, 4, "\x7c\xf0", nil), greyPNG(5, 2, "\x1b\x40", nil), greyPNG(9, 1, "\x53\x80", nil)},
		"scaled to 255": {greyPNG(2, 4, "\x7c", transparentSeven)},
	} {
		for _, file := range files {
			was, is := must(png.Decode(strings.NewReader(file))), must(png.Decode(strings.NewReader(restored(file, "out.png", remark))))
			for x := range was.Bounds().Dx() {
				same(t, fmt.Sprint(pixelAt(is, x, 0)), fmt.Sprint(pixelAt(was, x, 0)))
			}
		}
	}
	const tenBits = "P5\n2 1\n1023\n\x00\x07\x00\x09"
	same(t, restored(tenBits, "out.pgm", ""), tenBits)
	restored(tenBits, "out.png", "may look dark")
}

func TestAPNGIsGreyOnlyIfEveryChannelAgrees(t *testing.T) {
	for _, c := range []color.RGBA{{9, 5, 5, 255}, {5, 9, 5, 255}, {5, 5, 9, 255}} {
		img := image.NewRGBA(image.Rect(0, 0, 1, 1))
		img.SetRGBA(0, 0, c)
		same(t, lift(pngOf(img), unchanged).stdout, fmt.Sprintf("[[[%d, %d, %d]]]\n", c.R, c.G, c.B))
	}
}

func TestABlankPNGIsNotTooSmallForItsSize(t *testing.T) {
	var file bytes.Buffer
	succeeds(t, (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, image.NewGray(image.Rect(0, 0, 3000, 3000))))
	r, _, err := decodePNG[int64](&file)
	succeeds(t, err)
	same(t, shapeText(r.shape), "3000 × 3000")
}

func TestBandsThatAReleaseWroteAreNoThousands(t *testing.T) {
	lift("", "apply lgt53 --int --inverse", inputs+"own-bands.txt").expect(t, exitDone, "3 9\n7 201\n", "")
}

// The samples are small, so that their text is as like other things as it can be: thousands, decimal commas or an index.
func TestWhatACommandWritesOpensAgain(t *testing.T) {
	skipIfShort(t)
	inNewFolder(t)
	rapid.Check(t, func(t *rapid.T) {
		shape := rapid.SliceOfN(rapid.SampledFrom([]int{2, 3, 1, 2, 4}), 1, 3).Draw(t, "shape")
		if rapid.Bool().Draw(t, "table") {
			shape = []int{shape[0], 2}
		}
		r, width := newRaster(make([]int64, must(countSamples(shape))), shape...), shape[len(shape)-1]
		kinds := []*rapid.Generator[int64]{rapid.Int64Range(1, 99), rapid.Int64Range(100, 255), rapid.Int64Range(0, 3)}
		first := rapid.IntRange(0, 2).Draw(t, "first column")
		for i := range r.data {
			r.data[i] = kinds[(first+i%width)%len(kinds)].Draw(t, "x")
		}
		var samples bytes.Buffer
		succeeds(t, encodeNPY(&samples, lifting.Array[int64]{Data: r.data, Shape: shape}))
		run := func(line string) string {
			o := lift(samples.String(), line)
			if o.status != exitDone {
				t.Fatalf("%s: %s", line, o.stderr)
			}
			return o.stdout
		}
		want, levels := run("apply haar - --levels 0"), " --levels "+rapid.SampledFrom([]string{"0", "1", "2"}).Draw(t, "levels")
		check := func(kind fileKind, forward, inverse string) {
			if o := lift(samples.String(), forward+" -o bands"+string(kind)); o.status != exitDone {
				if kind == textFile || kind == npyFile || kind == npzFile { // these hold anything
					t.Fatalf("%s to %s: %s", forward, kind, o.stderr)
				}
				return
			}
			if got := run(inverse + " --inverse bands" + string(kind)); rounded(got) != rounded(want) {
				t.Fatalf("%s to %s came back as %q, and was %q", forward, kind, got, want)
			}
		}
		for _, kind := range sampleKinds {
			check(kind, "apply lgt53 - --int --save T.json"+levels, "apply T.json")
			check(kind, "apply lgt53 - --save T.json"+levels, "apply T.json")
		}
		axes := " --axes " + joinInts([]int{0, 1, 2}[:len(shape)], ",")
		want = run("apply haar - --levels 0" + axes) // which keeps a last axis of one sample
		slices.Reverse(shape)
		for _, kind := range bandKinds {
			flags := "dwt lgt53 --mode per" + axes
			check(kind, flags+" -", flags+" --size "+joinInts(shape, ","))
		}
	})
}
