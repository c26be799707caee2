package org.pnmimo.build.c;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.pnmimo.build.tree.Field;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Operation;
import org.pnmimo.build.tree.Routine;

/** The fields that some C code uses. An object's image has a word for its class's tag, and then one for each field. */
final class Layouts {
    /** The headers have its layout. */
    static final String MATRIX = "org.pnmimo.kernel.Matrix";

    private final SortedMap<String, SortedMap<Integer, Field>> fields = new TreeMap<>();
    private final SortedMap<String, Integer> tags = new TreeMap<>();

    void add(Routine routine) {
        routine.copies().stream().flatMap(FunctionWriter::steps).forEach(step -> {
            Operation operation = step instanceof Instruction.Define define
                    ? define.operation()
                    : step instanceof Instruction.Write write ? write.place() : null;
            if (operation != null
                    && operation.member() instanceof Field field
                    && !field.owner().equals(MATRIX)) {
                fields.computeIfAbsent(field.owner(), _ -> new TreeMap<>()).put(field.slot(), field);
            }
        });
    }

    /** What tells a class from the others in a virtual call. */
    int tag(String binaryName) {
        return tags.computeIfAbsent(binaryName, _ -> tags.size() + 1);
    }

    String structs() {
        StringBuilder out = new StringBuilder();
        fields.forEach((owner, bySlot) -> {
            out.append(CText.struct(owner) + " {");
            int next = 0;
            for (Field field : bySlot.values()) {
                out.append(field.slot() > next ? " int64_t unused%d[%d];".formatted(next, field.slot() - next) : "");
                out.append(" _Alignas(8) %s %s_;".formatted(CText.type(field.type()), field.name()));
                next = field.slot() + 1;
            }
            out.append(" };\n");
        });
        return out.toString();
    }

    /** For NativeImages: a line for each class, with its name, its tag, and the names and slots of its fields. */
    String table() {
        Map<String, String> lines = new TreeMap<>();
        fields.keySet().forEach(owner -> lines.put(owner, owner + " 0"));
        tags.forEach((owner, tag) -> lines.put(owner, owner + " " + tag));
        fields.forEach((owner, bySlot) ->
                bySlot.forEach((slot, field) -> lines.merge(owner, " " + field.name() + " " + slot, String::concat)));
        return lines.values().stream()
                .map(line -> "  \"" + line + "\\n\"\n")
                .collect(Collectors.joining("", "\nEXPORTED const char pnmimo_layouts[] =\n", "  \"\";\n"));
    }
}
