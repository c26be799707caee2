package org.pnmimo.build.tree;

/**
 * An element of a matrix.
 *
 * @param array the local that holds the matrix's numbers, which also tells one matrix from another
 * @param owner the object of which the matrix is a field, or else null
 * @param element its place among them
 * @param flat whether the kernel gave one index, which is then the column
 * @param scratch whether nothing else reads the matrix, before or after the kernel or by another name
 */
public record Address(Value array, Value owner, Value element, Value row, Value column, boolean flat, boolean scratch) {
    /** Two matrices may be one, if the kernel indexes them in the same way, and they are not fields of one object. */
    public boolean mayOverlap(Address other) {
        boolean sameName = array.equals(other.array);
        if (flat != other.flat
                || (!sameName && (scratch || other.scratch || (owner != null && owner.equals(other.owner))))) {
            return sameName;
        }
        return !differ(row, other.row) && !differ(column, other.column);
    }

    private static boolean differ(Value a, Value b) {
        return a.offset() != b.offset() && a.local().equals(b.local());
    }
}
