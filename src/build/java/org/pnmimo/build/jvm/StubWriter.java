package org.pnmimo.build.jvm;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.pnmimo.build.c.Exports;
import org.pnmimo.build.tree.Routine;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value.Local;

/** Writes a template's native twin, whose kernels only call those of the library. */
public final class StubWriter {
    private StubWriter() {}

    public static String twin(String inPackage, String template, List<Routine> kernels, Exports exports) {
        return """
                // Generated from %2$s.java. Do not edit.
                package %1$s;

                import org.pnmimo.kernel.backend.NativeCalls;

                final class Native%2$s extends %2$s {
                    private final NativeCalls calls;

                    Native%2$s(NativeCalls calls) {
                        this.calls = calls;
                    }
                %3$s}
                """.formatted(
                        inPackage,
                        template,
                        kernels.stream().map(kernel -> stub(kernel, exports)).collect(Collectors.joining()));
    }

    private static String stub(Routine kernel, Exports exports) {
        List<String> words = new ArrayList<>();
        for (Local parameter : kernel.parameters()) {
            words.add(word(parameter, words.size()));
        }
        while (words.size() < Exports.MOST_PARAMETERS) {
            words.add("0");
        }
        String call = "calls.kernel(" + exports.number(kernel.callee()) + ", " + String.join(", ", words) + ")";
        String statement = switch (kernel.result().kind()) {
            case VOID -> call;
            case BOOLEAN -> "return " + call + " != 0";
            case DOUBLE -> "return Double.longBitsToDouble(" + call + ")";
            default -> "return (" + kernel.result().name() + ") " + call;
        };
        String parameters = kernel.parameters().stream()
                .map(parameter -> parameter.type().name() + " " + parameter.name())
                .collect(Collectors.joining(", "));
        return "\n    @Override public %s %s(%s) {\n        %s;\n    }\n"
                .formatted(kernel.result().name(), kernel.name(), parameters, statement);
    }

    private static String word(Local parameter, int place) {
        Type type = parameter.type();
        String name = parameter.name();
        return switch (type.kind()) {
            case BOOLEAN -> name + " ? 1 : 0";
            case DOUBLE -> "Double.doubleToRawLongBits(" + name + ")";
            case ENUM -> name + ".ordinal()";
            case ARRAY ->
                type.element().isNumber() ? "calls.copy(" + place + ", " + name + ")" : "calls.image(" + name + ")";
            case OBJECT -> "calls.image(" + name + ")";
            default -> name;
        };
    }
}
