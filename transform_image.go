package lifting

// An Image is a rectangle of samples. The one at column x of row y is Pix[y*Stride+x].
type Image[T Sample] struct {
	Pix                   []T
	Width, Height, Stride int
}

func (img Image[T]) row(y int) []T { return img.Pix[y*img.Stride:][:img.Width] }

func (img Image[T]) isEmpty() bool { return img.Width == 0 || img.Height == 0 }

func (img Image[T]) check() error {
	switch {
	case img.Width < 0 || img.Height < 0:
		return errorf(ErrRange, "the size is %d by %d, and cannot be negative", img.Width, img.Height)
	case img.isEmpty():
	case img.Stride < img.Width:
		return errorf(ErrRange, "the stride %d is less than the width %d", img.Stride, img.Width)
	case len(img.Pix) < img.Width || (len(img.Pix)-img.Width)/img.Stride < img.Height-1:
		return errorf(ErrRange, "%d samples are too few for %d rows of width %d and stride %d", len(img.Pix), img.Height, img.Width, img.Stride)
	}
	return nil
}

func (w *scratch[T]) viewOfImage(img Image[T]) view[T] {
	dims := w.newDims(2)
	dims[0], dims[1] = dim{img.Height, img.Stride}, dim{img.Width, 1}
	return view[T]{pix: img.Pix, dims: dims}
}

func (w *scratch[T]) viewOfSignal(x []T) view[T] {
	dims := w.newDims(1)
	dims[0] = dim{len(x), 1}
	return view[T]{pix: x, dims: dims}
}
