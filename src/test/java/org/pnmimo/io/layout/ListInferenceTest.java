package org.pnmimo.io.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.io.BatchAxis;
import org.pnmimo.io.array.DoubleSink;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;

class ListInferenceTest {
    private static StoredArray array(Form form, String shape) {
        long[] axes =
                Arrays.stream(shape.split(" ", -1)).mapToLong(Long::parseLong).toArray();
        return new StoredArray("it", axes, form, DoubleSink.encoding(true), () -> {
            throw new AssertionError("the layout must come from the shapes alone");
        });
    }

    private static ListLayout infer(Form form, String h, String y, Integer tx, Integer rx, BatchAxis axis) {
        return new ListInference(new LayoutFlags(tx, rx, axis, null))
                .ofCapture(array(form, h), array(form, y), List.of());
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
                    # form,    H,        y,        tx, rx, axis, N,    nr, nt, shared, found axis
                    ROW_MAJOR, 9 3 2,    9 3,      ,   ,   ,     9,    3,  2,  false,  FIRST
                    ROW_MAJOR, 3 2 9,    3 9,      ,   ,   ,     9,    3,  2,  false,  LAST
                    ROW_MAJOR, 3 2 9,    9 3,      ,   ,   ,     9,    3,  2,  false,  FIRST
                    ROW_MAJOR, 4 4 4,    4 4,      ,   ,   ,     4,    4,  4,  false,  FIRST
                    ROW_MAJOR, 4 4 4,    4 4,      ,   ,   LAST, 4,    4,  4,  false,  LAST
                    ROW_MAJOR, 4 4,      4 4,      ,   ,   ,     4,    4,  4,  true,   FIRST
                    ROW_MAJOR, 3 2,      9 3,      ,   ,   ,     9,    3,  2,  true,   FIRST
                    ROW_MAJOR, 1 3 2,    9 3,      ,   ,   ,     9,    3,  2,  true,   FIRST
                    ROW_MAJOR, 3 2,      3,        ,   ,   ,     1,    3,  2,  true,   LAST
                    ROW_MAJOR, 0 3 2,    0 3,      ,   ,   ,     0,    3,  2,  false,  FIRST
                    ROW_MAJOR, 3 2,      0 3,      ,   ,   ,     0,    3,  2,  true,   FIRST
                    ROW_MAJOR, 9 1 1,    9 1,      ,   ,   ,     9,    1,  1,  false,  FIRST
                    MATLAB,    3 2 9,    3 1 9,    ,   ,   ,     9,    3,  2,  false,  LAST
                    MATLAB,    3 2,      3 9,      ,   ,   ,     9,    3,  2,  true,   LAST
                    MATLAB,    999 3,    999 3,    ,   ,   ,     999,  3,  1,  false,  FIRST
                    MATLAB,    3 1 9,    3 9,      ,   ,   ,     9,    3,  1,  false,  LAST
                    MATLAB,    1 999,    1 999,    ,   ,   ,     999,  1,  1,  false,  FIRST
                    MATLAB,    1 1 999,  999 1,    ,   ,   ,     999,  1,  1,  false,  FIRST
                    MATLAB,    4 4 4,    4 4,      ,   ,   FIRST, 4,   4,  4,  false,  FIRST
                    TABLE,     9 6,      9 3,      ,   ,   ,     9,    3,  2,  false,  FIRST
                    TABLE,     27 2,     9 3,      ,   ,   ,     9,    3,  2,  false,  FIRST
                    TABLE,     3 2,      9 3,      ,   ,   ,     9,    3,  2,  true,   FIRST
                    RAW,       54,       27,       2,  3,  ,     9,    3,  2,  false,  FIRST
                    RAW,       6,        27,       2,  3,  ,     9,    3,  2,  true,   FIRST
                    """)
    void shapesWithOneReadingNeedNoMoreFlags(
            Form form,
            String h,
            String y,
            Integer tx,
            Integer rx,
            BatchAxis axis,
            long vectors,
            long nr,
            long nt,
            boolean shared,
            BatchAxis found) {
        ListLayout layout = infer(form, h, y, tx, rx, axis);
        assertThat(layout.sizes()).isEqualTo(new Sizes(vectors, nr, nt));
        assertThat(layout.shared()).isEqualTo(shared);
        if (vectors > 1 && nr > 1) {
            assertThat(layout.axis()).isEqualTo(found);
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
                    MATLAB,    4 4 4,    4 4,    ,  ,  --batch-axis
                    MATLAB,    4 2,      4 4,    ,  ,  --batch-axis
                    MATLAB,    9 3,      9 3,    ,  ,  --batch-axis
                    TABLE,     2 4,      2 2,    ,  ,  --tx
                    RAW,       54,       27,     ,  3, --tx and --rx
                    RAW,       48,       27,     2, 3, 48 samples
                    ROW_MAJOR, 999 2 3,  999 3,  ,  ,  transposed
                    ROW_MAJOR, 9 3 2,    8 3,    ,  ,  '(8, 3)'
                    ROW_MAJOR, 9 3 2,    9 3,    4, ,  --tx 4
                    ROW_MAJOR, 9 3 65,   9 3,    ,  ,  1 to 64 streams
                    ROW_MAJOR, 1 257 1,  1 257,  ,  ,  1 to 256 receive
                    ROW_MAJOR, 9 0 2,    9 0,    ,  ,  1 to 256 receive
                    """)
    void otherShapesAreRefusedWithTheCause(Form form, String h, String y, Integer tx, Integer rx, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> infer(form, h, y, tx, rx, null))
                .withMessageContaining(message);
    }

    @Test
    void aGridDoesNotSettleWhatMatlabsShapesLeaveOpen() {
        LayoutChoice choice = new LayoutChoice(
                array(Form.MATLAB, "2 1 1 5"),
                array(Form.MATLAB, "2 5"),
                new LayoutFlags(null, null, null, null),
                false);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> choice.choose(List.of(), Reporter.SILENT))
                .withMessageContainingAll("--batch-axis", "--axes fsrt,fs");
    }
}
