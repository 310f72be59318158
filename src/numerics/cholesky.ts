// Cholesky's factor of a large covariance. Written here, as ml-matrix copies the matrix twice and does not skip
// the zeros that start a row, which make a published matrix of 2000 rows ten times slower.

/** The lower triangle, by rows. Each row is zero before its entry in `starts`. */
export interface LowerFactor {
  readonly rows: readonly Float64Array[];
  readonly starts: readonly number[];
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>, from: number, end: number): number {
  let [even, odd, k] = [0, 0, from];
  for (; k + 1 < end; k += 2) {
    even += a[k] * b[k];
    odd += a[k + 1] * b[k + 1];
  }
  return even + odd + (k < end ? a[k] * b[k] : 0);
}

/** Undefined unless the symmetric matrix with these entries is positive definite. */
export function cholesky(size: number, entry: (i: number, j: number) => number): LowerFactor | undefined {
  const [rows, starts]: [Float64Array[], number[]] = [[], []];
  for (let i = 0; i < size; i++) {
    const row = new Float64Array(i + 1).map((_, j) => entry(i, j));
    const start = Math.max(
      0,
      row.findIndex((value) => value !== 0),
    );
    for (let j = start; j < i; j++)
      row[j] = (row[j] - dot(row, rows[j], Math.max(start, starts[j]), j)) / rows[j][j];
    const pivot = row[i] - dot(row, row, start, i);
    if (!(pivot > 1e-13 * row[i] && row[i] > 0)) return undefined;
    row[i] = Math.sqrt(pivot);
    rows.push(row);
    starts.push(start);
  }
  return { rows, starts };
}

/** Of a symmetric matrix; undefined unless it is positive definite. */
export function inverseOf(matrix: readonly ArrayLike<number>[]): Float64Array[] | undefined {
  const size = matrix.length;
  const rows = cholesky(size, (i, j) => matrix[i][j])?.rows;
  // The columns of the factor's inverse. The matrix's inverse is their products with each other.
  const columns = rows?.map((_, j) => {
    const column = new Float64Array(size);
    for (let i = j; i < size; i++) column[i] = (Number(i === j) - dot(rows[i], column, j, i)) / rows[i][i];
    return column;
  });
  return columns?.map((one, i) =>
    Float64Array.from(columns, (other, j) => dot(one, other, Math.max(i, j), size)),
  );
}
