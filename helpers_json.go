package lifting

import (
	"bytes"
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// jsonError restates an error of encoding/json without the names of Go types.
func jsonError(data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	var own *detailedError
	switch {
	case errors.As(err, &own):
		return err
	case errors.As(err, &syntax):
		return errorf(ErrSyntax, "line %d is not valid JSON: %v", line(syntax.Offset), err)
	case errors.As(err, &mismatch) && mismatch.Field == "":
		return errorf(ErrSyntax, "expected a JSON object, found a JSON %s", mismatch.Value)
	case errors.As(err, &mismatch):
		return errorf(ErrSyntax, "line %d: %q cannot be a JSON %s",
			line(mismatch.Offset), strings.ToLower(mismatch.Field), abridge(mismatch.Value))
	}
	return errorf(ErrSyntax, "%s", abridge(strings.TrimPrefix(err.Error(), "json: ")))
}

// checkJSONValue refuses what encoding/json would misread in silence:
// a key given twice, and null for a value.
func checkJSONValue(d *json.Decoder, key string, depth int) error {
	if depth > maxNesting {
		return errorf(ErrLimit, "the JSON nests deeper than the limit of %d", maxNesting)
	}
	d.UseNumber()
	token, err := d.Token()
	if err != nil {
		return errorf(ErrSyntax, "the file is not valid JSON: %v", err)
	}
	// Nothing is read from the derived keys of a cascade.
	if token == nil && !slices.Contains([]string{"signature", "schema", "condition"}, key) {
		return errorf(ErrSyntax, "%q cannot be null: give it a value, or leave it out", key)
	}
	if token != json.Delim('{') && token != json.Delim('[') {
		return nil
	}
	seen := map[string]bool{}
	for d.More() {
		if token == json.Delim('{') {
			name, _ := d.Token() // a bad key fails as the next value
			key = strings.ToLower(fmt.Sprint(name))
			if seen[key] {
				return errorf(ErrSyntax, "the key %q is given twice", abridge(key))
			}
			seen[key] = true
		}
		if err := checkJSONValue(d, key, depth+1); err != nil {
			return err
		}
	}
	_, err = d.Token()
	return err
}

// decodeVersioned strictly decodes an object of the given format version, and
// no other, into out. What names the kind of value, for messages.
func decodeVersioned[T any](data []byte, what string, version int, out *T) error {
	if len(data) > maxFileBytes {
		return errorf(ErrLimit, "the %s is longer than the limit of %d bytes", what, maxFileBytes)
	}
	var head struct{ Version *int }
	if err := json.Unmarshal(data, &head); err != nil {
		return jsonError(data, err)
	}
	if head.Version == nil {
		return errorf(ErrSyntax, `the JSON has no "version", so it is not a %s`, what)
	}
	if *head.Version != version {
		return errorf(ErrSyntax, "the %s has format version %d, and this release reads version %d",
			what, *head.Version, version)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(out); err != nil {
		return jsonError(data, err)
	}
	return checkJSONValue(json.NewDecoder(bytes.NewReader(data)), "", 0)
}

// unmarshalJSON decodes data into value, which an error leaves as it was. So does
// null, by the convention of encoding/json.
func unmarshalJSON[T any](value *T, data []byte, decode func([]byte) (T, error)) error {
	if string(data) == "null" {
		return nil
	}
	decoded, err := decode(data)
	if err == nil {
		*value = decoded
	}
	return err
}

// unmarshalOrIgnore reads a JSON string into value, and ignores null and {}.
func unmarshalOrIgnore(data []byte, value encoding.TextUnmarshaler) error {
	if bare := string(bytes.Join(bytes.Fields(data), nil)); bare == "null" || bare == "{}" {
		return nil
	}
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return errorf(ErrSyntax, "expected a JSON string, found %s", abridge(string(data)))
	}
	return value.UnmarshalText([]byte(text))
}
