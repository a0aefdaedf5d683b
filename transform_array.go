package lifting

// An Array is samples with any number of axes, counted from 0 as NumPy counts them.
type Array[T Sample] struct {
	Data  []T
	Shape []int // the length of each axis
}

// maxAxes is the most that an array may have, as in NumPy.
const maxAxes = 32
