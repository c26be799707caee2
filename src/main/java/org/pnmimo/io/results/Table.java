package org.pnmimo.io.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows under named columns. A cell is a finite number, a text, or null where there is no value. */
public final class Table {
    private final List<String> columns;
    private final List<List<@Nullable Object>> rows = new ArrayList<>();

    public Table(String... columns) {
        this.columns = List.of(columns);
    }

    /** Appends a row. */
    public void add(@Nullable Object... cells) {
        if (cells.length != columns.size()) {
            throw new IllegalStateException("expected a cell for each of " + columns + ", found " + cells.length);
        }
        for (Object cell : cells) {
            if (cell instanceof Double number && !Double.isFinite(number)) {
                throw new IllegalStateException("a result must be finite, found " + Arrays.toString(cells));
            }
        }
        rows.add(Arrays.asList(cells.clone()));
    }

    List<String> columns() {
        return columns;
    }

    List<List<@Nullable Object>> rows() {
        return rows;
    }
}
