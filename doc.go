// Package lifting factors two-channel perfect-reconstruction (PR) FIR filter banks
// into causal lifting steps, in exact arithmetic, and runs the result.
//
// A lifting step adds a filtered copy of the even samples to the odd ones, or the other
// way round. It runs in place, and can be undone exactly even on rounded integers.
//
// The package implements the Causal Complementation Algorithm (CCA) of C. M. Brislawn, and
// adds a search over the degree-lifting factorizations. The first of his two papers
// is the one whose theorems are cited here, and it rests on the second:
//
//   - "The Causal Complementation Algorithm for Lifting Factorization of Perfect
//     Reconstruction Multirate Filter Banks", https://arxiv.org/abs/2408.07970.
//   - "Factoring Perfect Reconstruction Filter Banks into Causal Lifting Matrices: A Diophantine Approach",
//     Journal of Computational Algebra 12 (2024) 100024, https://doi.org/10.1016/j.jaca.2024.100024.
//
// # The paper
//
// Each of these calls has an example, and in this order they follow the paper.
//
//  1. [Polyphase] writes a bank as a 2×2 [Matrix] of polynomials in z^-1. To factor the bank is
//     to write that matrix as a [Cascade] of lifting steps and delays, which [NewCascade] builds.
//  2. [SGDA], the Slightly Generalized Division Algorithm, divides one polynomial by another,
//     and leaves a remainder that is a multiple of a chosen power of z^-1.
//  3. [Complement] finds the shortest row that makes a PR matrix with a given row. [ReduceComplement]
//     is the Causal Complementation Theorem: one such division turns any complement into that
//     one. Its quotient is a lifting filter, and the power of z^-1 comes out as a delay.
//  4. [Factor] is Algorithm 1. It repeats that division, as a [Schema] of choices directs.
//     [Steps] shows each one, and [Start] lets the caller choose as it goes.
//  5. [EEA] is the Extended Euclidean Algorithm, which the CCA generalizes. It gives
//     at most four cascades of a bank, and [CountOperations] compares the work of the two.
//  6. A cascade is degree-lifting if its steps keep making the filters longer, and its [Signature]
//     records how. [Cascade.Schema] shows that the CCA reaches every such cascade, and
//     [FromSignature] that the signature fixes it. So [All] can list them.
//  7. [Cascade.Condition] bounds how much a cascade can magnify an error. [Best] minimizes it.
//
// # From taps to samples
//
//   - [Lookup], [NewBank], [ReadBank] and [Matrix.Bank] give a [Bank], and repair taps that were rounded.
//     [Bank.Best] finds its best factorization, and [Count] counts them all.
//   - [Compile] makes a [Plan] that transforms signals, images and any [Array] in place, images a row at a
//     time, and streams. A [Transform] adds the conventions of a codec, and [LookupTransform] gives those of standards.
//     [Plan.InverseWindow] restores part of an image, and [Plan.BandNorm] weighs a band.
//   - A [DWT] gives the numbers of PyWavelets and MATLAB.
//   - [Complete] designs a bank, [Bank.Figures] rates it, and [Cascade.UnitGain] and
//     [Cascade.Quantize] fit a cascade to integers. [Bank.Approximate] finds steps of few additions.
//   - [ReadSteps] reads steps as people type them, and [StepFile.IntendedBank] gives their bank.
//     [StepFile.Compare] checks them against a bank, and finds a wrong digit.
//   - [Transform.GoSource] and [Transform.CSource] write a whole transform as a file that depends on nothing.
//     [Cascade.Text], [Cascade.LaTeX], [Cascade.SVG], [Transform.MATLAB] and encoding/json write the steps.
//
// # Notation
//
// A filter is a polynomial in w = z^-1, listed lowest power first, and a delay is
// a power of w. The analysis filters h0 (lowpass) and h1 (highpass) give the bands
//
//	y_i[n] = Σ h_i[k]·x[2n−k].
//
// Row i of their polyphase matrix H holds the even taps, then the odd taps, of
// h_i. The bank is PR if det H is a single nonzero term. A lifting step is
//
//	υ(S) = [[1, S], [0, 1]]  or  λ(S) = [[1, 0], [S, 1]],
//
// upper or lower, and updates channel 0 or 1. A cascade in standard form is
//
//	H = diag(κ0·w^ρ0, κ1·w^ρ1)·U_{N−1}·Λ_{N−1} ⋯ U_1·Λ_1·U_0·P_0·diag(w^c0, w^c1),
//
// where the steps U_n alternate, Λ_n delays the channel that U_n updates, and P_0
// is the identity or the swap J. It is left degree-lifting if each step but the
// last lifts its row above the other in degree, in some column, and leaves the row
// coprime. Its conditioning product is that of the condition numbers of its factors,
// and is a loose bound on how much they magnify errors.
//
// # Values
//
// Numbers, polynomials, matrices, cascades, schemas, signatures and banks are
// immutable and safe to share. Compare them with their Equal methods. String gives
// a notation that a Parse function reads back. A bank prints only its matrix, for
// [ParseMatrix] and [Matrix.Bank], and its JSON holds all of it. Results are exact, except for those
// of type float64 and those that say otherwise. Bad data gives an error that
// matches one of the Err variables. If other settings would avoid it, [errors.As]
// finds one with the method Settings() []string, which lists them as the command's flags do.
//
// The manual is in the folder docs, where architecture.md is a map of the source.
package lifting
