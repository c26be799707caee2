package org.pnmimo.build;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.lang.model.element.Modifier;

/** Copies a class's methods into a subclass, with declarations and expressions rewritten for lanes. */
final class TwinWriter {
    private static final String HEADER = """
            // Generated from $Scalar.java by Vectorise.java. Do not edit.
            package org.pnmimo.kernel;

            import static jdk.incubator.vector.VectorOperators.*;
            import static org.pnmimo.kernel.Lane.*;

            import jdk.incubator.vector.*;

            final class Vector$Scalar extends $Scalar {
                private static final VectorSpecies<Double> DOUBLES = VectorBackend.SPECIES;
                private static final VectorSpecies<Long> LONGS = DOUBLES.withLanes(long.class);
                private static final int LANES = DOUBLES.length();
            """;

    /**
     * C2 inlines no method of over 325 bytes. This dead switch makes every kernel longer, so that it is compiled alone
     * and never exhausts a caller's inlining budget, which would box its vectors. AllocationTest shows it.
     */
    private static final String NEVER_INLINE = IntStream.rangeClosed(-84, -1)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(
                    ",", "switch (LANES) { case ", " -> throw new AssertionError(); default -> {} }"));

    private final Source source;
    private final StringBuilder out = new StringBuilder();
    private int copiedUpTo;

    TwinWriter(Source source) {
        this.source = source;
    }

    String twin(ClassTree scalar) {
        out.append(HEADER.replace("$Scalar", scalar.getSimpleName()));
        for (Tree member : scalar.getMembers()) {
            if (member instanceof MethodTree method
                    && method.getReturnType() != null
                    && !method.getModifiers().getFlags().contains(Modifier.STATIC)) {
                write(method);
            }
        }
        return out.append("}\n").toString();
    }

    private void write(MethodTree method) {
        Expressions expressions = new Expressions(source);
        BlockTree body = method.getBody();
        out.append("\n    @Override\n    ");
        copiedUpTo = source.start(method);
        copyUpTo(source.start(body) + 1);
        out.append("\n        ").append(NEVER_INLINE);
        for (VariableTree parameter : method.getParameters()) {
            out.append(unpack(parameter, expressions));
        }
        TreeScanner<Void, Void> rewriter = new TreeScanner<>() {
            @Override
            public Void scan(Tree tree, Void unused) {
                if (tree instanceof ExpressionTree expression) {
                    replace(tree, expressions.statementOrUniform(expression));
                } else if (tree instanceof VariableTree local) {
                    replace(tree, expressions.declare(local) + unpack(local, expressions));
                } else {
                    super.scan(tree, null);
                }
                return null;
            }
        };
        for (StatementTree statement : body.getStatements()) {
            rewriter.scan(statement, null);
        }
        copyUpTo(source.end(body));
        out.append('\n');
    }

    /** A matrix's fields go into locals, since C2 would read them again after each vector store. */
    private String unpack(VariableTree variable, Expressions expressions) {
        if (!source.of(variable.getType()).equals("Matrix")) {
            return "";
        }
        String name = variable.getName().toString();
        expressions.declareMatrix(name);
        return "\n        double[] %1$s_data = %1$s.data; int %1$s_step = %1$s.columns * LANES;".formatted(name);
    }

    private void replace(Tree tree, String text) {
        copyUpTo(source.start(tree));
        out.append(text);
        copiedUpTo = source.end(tree);
    }

    private void copyUpTo(int position) {
        out.append(source.text(), copiedUpTo, position);
        copiedUpTo = position;
    }
}
