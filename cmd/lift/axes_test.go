package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"image/png"
	"os"
	"strings"
	"testing"
)

// rampOf returns a .npy file of some shape, whose samples are bytes in no simple order.
func rampOf(shape ...int) string {
	data := make([]byte, must(countSamples(shape)))
	for i := range data {
		data[i] = byte(i * i * 37 % 251)
	}
	return vectorOf("|u1", axesText(shape)+",", string(data))
}

func asText(t *testing.T, stdin, path string) string {
	t.Helper()
	return lift(stdin, "apply haar --levels 0", path).stdout
}

func TestAnAxisIsATransformOfEachLine(t *testing.T) {
	const table, columns = "130 1\n29 2\n96 3\n3 4\n", "88 1\n52 3\n-84 0\n-93 1\n"
	for _, axis := range []string{"0", "-2"} {
		same(t, lift(table, "apply lgt53 - --int --axes "+axis).expect(t, 0, "", "").stdout, columns)
	}
	same(t, lift("130\n29\n96\n3", "apply lgt53 - --int --axes -1").stdout, "88\n52\n-84\n-93\n")
	for axes, order := range map[string]string{"0,1": "columns", "1,0": "rows"} {
		same(t, lift(smallImage, "apply vc2-dd97 - --int --levels 2 --origin 1,2 --axes "+axes).stdout,
			lift(smallImage, "apply vc2-dd97 - --int --levels 2 --origin 1,2 --order "+order).stdout)
	}
	same(t, lift("1\n5\n2", "apply lgt53 - --int --origin 1 --axes 0").stdout, lift("1\n5\n2", "apply lgt53 - --int --origin 1").stdout)
	lift(rampOf(5, 2), "apply vc2-dd97 -").expect(t, exitFailed, "", "give --axes 0 to keep those apart, or --axes 1,0")
	lift(rampOf(5, 6, 3), "dwt haar -").expect(t, exitFailed, "", "give --axes 0,1")
}

func TestSavedAxesRestoreAnyArray(t *testing.T) {
	inNewFolder(t)
	for _, c := range []struct {
		shape []int
		flags string
	}{
		{[]int{9}, "--axes 0 --origin 3"},
		{[]int{1, 9}, "--axes 1"},
		{[]int{7, 6, 5}, ""},
		{[]int{7, 6, 1}, "--axes 1,0"},
		{[]int{3, 7, 2, 6}, "--axes -1,1 --origin 1,2 --lone keep"},
	} {
		for _, bands := range []string{"bands.npy", "bands.txt"} {
			lift(rampOf(c.shape...), "apply cdf75 - --int --unit-gain --levels 3 --save T.json -o "+bands+" "+c.flags).expect(t, 0, "", "")
			lift("", "apply T.json --inverse -o back.npy "+bands).expect(t, 0, "", "")
			lift("", "apply T.json --inverse -o again.npy "+bands+" "+c.flags).expect(t, 0, "", "")
			same(t, asText(t, "", "back.npy"), asText(t, rampOf(c.shape...), "-"))
		}
	}
	lift("", "apply T.json bands.npy --inverse --axes 1,3").expect(t, exitUsage, "", "which has 3,1")
	lift("", "apply T.json bands.npy --inverse --lone double").expect(t, exitUsage, "", "keep_lone")
	lift(rampOf(3, 7, 2, 5), "apply T.json - --inverse").expect(t, exitFailed, "", "saved for an array of 3 × 7 × 2 × 6")
	lift(smallImage, "apply T.json - --inverse").expect(t, exitFailed, "", "saved for an array of")
}

func TestDWTRestoresAlongAnyAxes(t *testing.T) {
	inNewFolder(t)
	for _, c := range []struct {
		shape      []int
		axes, size string
	}{
		{[]int{2, 5}, "0", "2"},
		{[]int{5, 2}, "-1", "2"},
		{[]int{5, 7}, "1,0", "7,5"},
		{[]int{3, 5, 7}, "2,0", "7,3"},
		{[]int{3, 5, 2}, "0,1,2", "2,5,3"},
		{[]int{2, 3, 4, 5}, "1", "3"},
	} {
		for _, bands := range []string{"bands.npz", "bands.txt"} {
			lift(rampOf(c.shape...), "dwt haar - --levels 2 -o "+bands+" --axes "+c.axes).expect(t, 0, "", "")
			back := lift("", "dwt haar --inverse "+bands+" --axes "+c.axes+" --size "+c.size).expect(t, 0, "", "")
			brackets := strings.NewReplacer("[", "[ ", "]", " ]", ",", " ,")
			same(t, rounded(brackets.Replace(back.stdout)), rounded(brackets.Replace(asText(t, rampOf(c.shape...), "-"))))
		}
	}
	succeeds(t, os.Remove("bands.npz.lift.json"))
	lift("", "dwt haar --inverse bands.npz").expect(t, exitFailed, "", "say which with --axes")
	lift(rampOf(5, 2), "dwt haar - --axes 1 -o bands.npz").expect(t, 0, "", "")
	succeeds(t, os.Remove("bands.npz.lift.json"))
	lift("", "dwt haar --inverse bands.npz").expect(t, exitFailed, "", "say which with --axes")
	lift("", "dwt haar --inverse bands.npz --axes 0,1").expect(t, exitFailed, "", "along 1 of the axes")
}

func npzOf(members map[string]string) string {
	var data strings.Builder
	archive := zip.NewWriter(&data)
	for name, member := range members {
		must(must(archive.Create(name + ".npy")).Write([]byte(member)))
	}
	must(0, archive.Close())
	return data.String()
}

func TestDWTReadsTheBandsThatNumPySaves(t *testing.T) {
	restored := func(members map[string]string) string {
		return rounded(lift(npzOf(members), "dwt haar - --inverse").expect(t, exitDone, "", "").stdout)
	}
	one := func(shape, sample string) string { return vectorOf("|u1", shape, sample) }
	wavedec2 := map[string]string{"arr_0": one("1, 1", "\x14"), "arr_1": one("3, 1, 1", "\x08\x04\x00")}
	same(t, restored(wavedec2), rounded("16 12\n8 4\n"))
	dwtn := map[string]string{"aa": one("1, 1", "\x14"), "da": one("1, 1", "\x08"), "ad": one("1, 1", "\x04"), "dd": one("1, 1", "\x00")}
	same(t, restored(dwtn), rounded("16 12\n8 4\n"))
	same(t, restored(map[string]string{"a": one("1,", "\x02"), "d": one("1,", "\x01")}), restored(map[string]string{"cA": one("1,", "\x02"), "cD": one("1,", "\x01")}))
	keyed, listed := map[string]string{}, map[string]string{}
	for i, key := range strings.Fields("aaa aad ada add daa dad dda ddd") {
		keyed[key] = one("1, 1, 1", string(rune(i*i)))
		listed[fmt.Sprint("arr_", i)] = keyed[key]
	}
	same(t, restored(keyed), rounded(lift(npzOf(listed), "dwt haar - --inverse --axes 0,1,2").stdout))
}

func TestColourComesBackAsColour(t *testing.T) {
	inNewFolder(t)
	for channels, files := range map[int][]string{2: {"a.png"}, 3: {"a.png", "a.ppm"}, 4: {"a.png"}} {
		for _, path := range files {
			lift(rampOf(6, 8, channels), unchanged, "-o", path).expect(t, 0, "", "")
			want := asText(t, rampOf(6, 8, channels), "-")
			same(t, asText(t, "", path), want)

			lift("", "apply vc2-dd97 --int -o bands.npy --picture bands.png", path).expect(t, 0, "", "")
			same(t, asText(t, "", "bands.npy"), lift("", "apply vc2-dd97 --int --axes 1,0", path).stdout)
			same(t, must(png.Decode(bytes.NewReader(must(os.ReadFile("bands.png"))))).Bounds().Max.String(), "(8,6)")
			lift("", "apply vc2-dd97 --int --inverse bands.npy -o back.png").expect(t, 0, "", "")
			same(t, asText(t, "", "back.png"), want)

			lift("", "dwt db2 -o bands.npz --picture bands.png", path).expect(t, 0, "", "")
			lift("", "dwt db2 --inverse bands.npz -o back.png").expect(t, 0, "", "")
			same(t, asText(t, "", "back.png"), want)
		}
	}
}

func TestClipRoundsIntoTheRangeOfAnImage(t *testing.T) {
	inNewFolder(t)
	for _, c := range []struct{ samples, flag, want, remark string }{
		{"-5 12.4 12.5 300", "--clip", "0 12 13 255\n", "clipped 2 of 4"},
		{"-5 12.4 4000.7 70000", "--clip", "0 12 4001 65535\n", "from 0 to 65535"},
		{"-5, 300", "--clip=16", "0 300\n", ""},
		{"-5 4000", "--clip=8", "0 255\n", ""},
		{"P2 2 1 1023 7 300", "--clip", "7 300\n", "white is 1023"},
	} {
		lift(c.samples, unchanged, c.flag, "-o", "out.png").expect(t, 0, "", c.remark)
		same(t, asText(t, "", "out.png"), c.want)
	}
}

func TestRefusalsOfAxes(t *testing.T) {
	inNewFolder(t)
	for _, c := range []struct {
		line   string
		status int
		cause  string
	}{
		{"apply haar - --axes 3", exitFailed, "no axis 3"},
		{"dwt haar - --axes 0,-3", exitUsage, "twice"},
		{"apply haar - --axes 0 --order rows", exitUsage, "cannot go with --axes"},
		{"apply haar - --axes 0 --origin 1,2", exitUsage, "2 coordinates"},
		{"apply haar - --horizontal-levels 1", exitFailed, "grey image"},
		{"apply haar - --picture p.png", exitFailed, "--picture draws"},
		{"dwt haar - --picture p.png", exitFailed, "--picture draws"},
		{"apply haar - -o x.png", exitFailed, "cannot hold samples of 5 × 6 × 7"},
		{"apply haar - -o x.csv", exitFailed, "cannot hold"},
		{"apply haar - --clip", exitUsage, "image file"},
	} {
		lift(rampOf(5, 6, 7), c.line).expect(t, c.status, "", c.cause)
	}
}
