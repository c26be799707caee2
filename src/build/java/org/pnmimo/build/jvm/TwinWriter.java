package org.pnmimo.build.jvm;

import java.util.List;
import java.util.stream.Collectors;
import org.pnmimo.build.tree.Copy;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Routine;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;

/** Writes a back end's subclass of a template: each kernel for any size, and again for each of its usual sizes. */
public final class TwinWriter {
    private final Dialect dialect;
    private final JavaText text;
    private final StringBuilder methods = new StringBuilder();
    private int slots;

    private TwinWriter(Dialect dialect) {
        this.dialect = dialect;
        text = new JavaText(dialect);
    }

    public static String twin(String inPackage, String template, List<Routine> kernels, Dialect dialect) {
        TwinWriter writer = new TwinWriter(dialect);
        kernels.forEach(writer::write);
        return """
                // Generated from $Template.java. Do not edit.
                package %s;

                %s    private final %s[] %s = new %3$s[%d * LANES];
                """.formatted(inPackage, dialect.header(), dialect.precision().real(), CopyWriter.CARRY, writer.slots)
                        .replace("$Twin", dialect.prefix() + "$Template")
                        .replace("$Template", template)
                + writer.methods
                + "}\n";
    }

    private void write(Routine kernel) {
        // Kernels may call one another, so each has slots of its own. Its copies share them.
        int firstSlot = slots;
        if (kernel.copies().size() == 1) {
            write("@Override public", kernel, kernel.copies().getFirst(), kernel.name(), firstSlot);
            return;
        }
        StringBuilder dispatch = new StringBuilder();
        int copies = 0;
        for (Copy copy : kernel.copies()) {
            String name = kernel.name() + (copy.guard().isEmpty() ? "AnySize" : "Copy" + ++copies);
            write("private", kernel, copy, name, firstSlot);
            String call = (kernel.result().equals(Type.VOID) ? "" : "return ") + name + "("
                    + JavaText.list(kernel.parameters()) + ");";
            dispatch.append(copy.guard().isEmpty() ? call : "if (%s) %s\n        else ".formatted(guard(copy), call));
        }
        methods.append("\n    @Override public %s %s(%s) {\n        %s\n    }\n"
                .formatted(kernel.result().name(), kernel.name(), text.declarations(kernel.parameters()), dispatch));
    }

    private void write(String modifiers, Routine kernel, Copy copy, String name, int firstSlot) {
        CopyWriter writer = new CopyWriter(dialect, kernel, copy, name, firstSlot);
        methods.append(writer.write(modifiers));
        slots = Math.max(slots, firstSlot + writer.carriedValues());
    }

    private String guard(Copy copy) {
        return copy.guard().entrySet().stream()
                .map(size -> spelledOut(size.getKey(), copy) + " == " + size.getValue())
                .collect(Collectors.joining(" && "));
    }

    /** An invariant in terms of the parameters alone. */
    private String spelledOut(Value value, Copy copy) {
        if (value instanceof Value.Shifted shifted) {
            return "(" + spelledOut(shifted.base(), copy) + " + " + shifted.offset() + ")";
        }
        Instruction.Define origin = value.local().map(copy.invariants()::get).orElse(null);
        return origin == null ? JavaText.of(value) : text.of(origin.operation(), operand -> spelledOut(operand, copy));
    }
}
