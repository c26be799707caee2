package org.pnmimo.build;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.lang.model.element.Modifier;

/** Writes a back end's subclass of a template: each kernel rewritten, and unrolled for the sizes that it names. */
final class TwinWriter {
    private static final String PREAMBLE = """
            // Generated from $Template.java by Vectorise.java. Do not edit.
            package org.pnmimo.kernel;

            import static org.pnmimo.kernel.Lane.*;
            """;

    /**
     * C2 inlines no method of over 325 bytes. This dead switch makes a kernel longer, so that it is compiled alone and
     * never exhausts a caller's inlining budget, which would box its vectors. AllocationTest shows it.
     * Twins run only with FMA; a switch that did run would make C2 discard its first compilation.
     */
    private static final String NEVER_INLINE = IntStream.rangeClosed(-84, -1)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(
                    ",",
                    "\n        if (!Jvm.HAS_FMA) switch (LANES) { case ",
                    " -> throw new AssertionError(); default -> {} }"));

    private final Source source;
    private final Dialect dialect;
    private final StringBuilder out = new StringBuilder();
    private int copiedUpTo;

    TwinWriter(Source source, Dialect dialect) {
        this.source = source;
        this.dialect = dialect;
    }

    String twin(ClassTree template) {
        out.append((PREAMBLE + dialect.header())
                .replace("$Twin", dialect.prefix() + "$Template")
                .replace("$Template", template.getSimpleName()));
        for (Tree member : template.getMembers()) {
            if (member instanceof MethodTree kernel
                    && kernel.getReturnType() != null
                    && !kernel.getModifiers().getFlags().contains(Modifier.STATIC)) {
                write(kernel);
            }
        }
        return out.append("}\n").toString();
    }

    private void write(MethodTree kernel) {
        String name = kernel.getName().toString();
        StringBuilder dispatch = new StringBuilder();
        Set<String> guards = new HashSet<>();
        for (Shape shape : Shape.of(kernel)) {
            Unroller.unroll(source, dialect, kernel, shape)
                    .filter(copy -> guards.add(copy.guard()))
                    .ifPresent(copy -> dispatch.append("\n        if (%s) { %s } else"
                            .formatted(
                                    copy.guard(),
                                    write(kernel, name + "Copy" + guards.size() + "For" + shape.streams(), copy))));
        }
        open("@Override public", kernel, name);
        if (!dispatch.isEmpty()) {
            out.append(dispatch).append(" " + call(kernel, name + "AnySize") + "\n    }\n");
            open("private", kernel, name + "AnySize");
        }
        writeWithLoops(kernel);
    }

    /** Writes a method for each part of an unrolled copy, and returns the calls that run it. */
    private String write(MethodTree kernel, String name, Unroller.Copy copy) {
        String carry = name + "Carry";
        if (copy.carriedValues() > 0) {
            out.append("\n    private final double[] %s = new double[%d * LANES];\n"
                    .formatted(carry, copy.carriedValues()));
        }
        StringBuilder calls = new StringBuilder();
        for (int i = 0; i < copy.parts().size(); i++) {
            open("private", kernel, name + "Part" + i);
            out.append(NEVER_INLINE + copy.parts().get(i).replace(StraightCode.CARRY, carry) + "\n    }\n");
            calls.append(call(kernel, name + "Part" + i));
        }
        return calls.toString();
    }

    private void open(String modifiers, MethodTree kernel, String name) {
        String parameters = kernel.getParameters().stream().map(source::of).collect(Collectors.joining(", "));
        out.append(
                "\n    " + modifiers + " " + source.of(kernel.getReturnType()) + " " + name + "(" + parameters + ") {");
    }

    private static String call(MethodTree kernel, String name) {
        return kernel.getParameters().stream()
                .map(VariableTree::getName)
                .collect(Collectors.joining(", ", name + "(", ");"));
    }

    private void writeWithLoops(MethodTree kernel) {
        Expressions expressions = Expressions.withLoops(source, dialect, kernel);
        out.append(NEVER_INLINE);
        kernel.getParameters().forEach(parameter -> out.append(expressions.unpack(parameter)));
        copiedUpTo = source.start(kernel.getBody()) + 1;
        TreeScanner<Void, Void> rewriter = new TreeScanner<>() {
            @Override
            public Void scan(Tree tree, Void unused) {
                if (tree instanceof ExpressionTree expression) {
                    replace(tree, expressions.statementOrUniform(expression));
                } else if (tree instanceof VariableTree local) {
                    String end = source.of(local).endsWith(";") ? ";" : "";
                    replace(tree, expressions.declare(local) + end + expressions.unpack(local));
                } else {
                    super.scan(tree, null);
                }
                return null;
            }
        };
        kernel.getBody().getStatements().forEach(statement -> rewriter.scan(statement, null));
        out.append(source.text(), copiedUpTo, source.end(kernel.getBody())).append('\n');
    }

    private void replace(Tree tree, String text) {
        out.append(source.text(), copiedUpTo, source.start(tree)).append(text);
        copiedUpTo = source.end(tree);
    }
}
