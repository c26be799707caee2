package org.pnmimo.build;

import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The sizes that one copy of a kernel is unrolled for, by their source text. */
record Shape(int streams, Map<String, Integer> sizes) {
    private static final int MOST_STREAMS = 4;

    /** The shapes that a kernel's {@code @Unrolled} names, such as "h.rows = n, h.columns = 2n", for each n. */
    static List<Shape> of(MethodTree kernel) {
        List<Shape> shapes = new ArrayList<>();
        TreeScanner<Void, Void> reader = new TreeScanner<>() {
            @Override
            public Void visitLiteral(LiteralTree equations, Void unused) {
                for (int n = MOST_STREAMS; n >= 1; n--) {
                    shapes.add(parse(equations.getValue().toString(), n));
                }
                return null;
            }
        };
        reader.scan(kernel.getModifiers().getAnnotations(), null);
        return shapes;
    }

    /** Most matrices have two columns for each stream. */
    int columnsOf(String matrix) {
        return sizes.getOrDefault(matrix + ".columns", 2 * streams);
    }

    private static Shape parse(String equations, int n) {
        Map<String, Integer> sizes = new LinkedHashMap<>();
        for (String equation : equations.split(", ", -1)) {
            String[] sides = equation.split(" = ", -1);
            int size = 0;
            for (String term : sides[1].replace("- ", "+ -").split(" \\+ ", -1)) {
                size += term.equals("n") ? n : Integer.parseInt(term.replace("n", "")) * (term.endsWith("n") ? n : 1);
            }
            sizes.put(sides[0], size);
        }
        return new Shape(n, sizes);
    }
}
