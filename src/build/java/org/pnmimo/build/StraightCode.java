package org.pnmimo.build;

import java.util.HashMap;
import java.util.Map;

/** The statements of an unrolled kernel. Each value is computed once, and a stored one is not loaded again. */
final class StraightCode {
    private final Dialect dialect;
    private final Constants constants;
    private final StringBuilder text = new StringBuilder();

    /** By the code that would compute it, the local that holds each value. */
    private final Map<String, String> values = new HashMap<>();

    private int operations;

    StraightCode(Dialect dialect, Constants constants) {
        this.dialect = dialect;
        this.constants = constants;
    }

    Constants constants() {
        return constants;
    }

    /** A local that holds the value of some code. */
    String name(Kind kind, String code) {
        return values.computeIfAbsent(code, _ -> {
            String local = "value" + operations;
            write(dialect.type(kind) + " " + local + " = " + code + ";");
            return local;
        });
    }

    void store(String array, String index, String local) {
        if (!local.equals(values.put(dialect.load(array, index), local))) {
            write(dialect.store(array, index, local) + ";");
        }
    }

    /** After a call of another kernel, which may change any matrix. */
    void forget() {
        values.clear();
    }

    void write(String statement) {
        if (!statement.isEmpty() && !statement.equals(";")) {
            text.append("\n        ").append(statement);
            operations++;
        }
    }

    int operations() {
        return operations;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
