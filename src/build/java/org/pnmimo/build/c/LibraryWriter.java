package org.pnmimo.build.c;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pnmimo.build.trace.Program;
import org.pnmimo.build.trace.Target;
import org.pnmimo.build.trace.Tracer;
import org.pnmimo.build.trace.Unsupported;
import org.pnmimo.build.tree.Callee;
import org.pnmimo.build.tree.Callee.Binding;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Routine;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Width;

/** Writes the C of one precision: the kernels, and all the plain Java that a {@code SlabWork} can reach. */
public final class LibraryWriter {
    /** The kernels are dealt among so many files. Each costs half a second for its headers, and compiles beside the others. */
    private static final int KERNEL_FILES = 3;

    private static final String ROUTINES = "routines.c";

    private final Program program;
    private final Target target;
    private final Set<String> supplied;
    private final Layouts layouts = new Layouts();
    private final Map<Callee, Routine> routines = new LinkedHashMap<>();
    private final Deque<Callee> waiting = new ArrayDeque<>();

    /** Takes the names in the headers, too. */
    public LibraryWriter(Program program, Width precision, Set<String> supplied) {
        this.program = program;
        this.supplied = supplied;
        target = new Target(precision, true);
    }

    /** The text of each file, by its name. */
    public Map<String, String> write(List<Callee> kernels, Exports exports) {
        waiting.addAll(kernels);
        program.methodOf("org.pnmimo.kernel.SlabWork").ifPresent(waiting::add);
        while (!waiting.isEmpty()) {
            routines.computeIfAbsent(waiting.remove(), this::trace);
        }
        Map<String, List<Routine>> files = new TreeMap<>(Map.of(ROUTINES, new ArrayList<>()));
        routines.values()
                .forEach(routine -> files.computeIfAbsent(file(routine.callee()), _ -> new ArrayList<>())
                        .add(routine));
        Map<String, String> texts = new TreeMap<>();
        files.forEach((name, its) -> texts.put(name, unit(its, name.equals(ROUTINES) ? kernels : List.of())));
        texts.merge(
                ROUTINES,
                exports.function(kernels.stream().map(routines::get).toList()) + layouts.table(),
                String::concat);
        return texts;
    }

    /** The counts of operations of all kernels, a line for each copy. */
    public String counts() {
        return routines.values().stream()
                .filter(routine -> routine.callee().binding() == Binding.KERNEL)
                .flatMap(routine -> routine.copies().stream()
                        .map(copy -> "%s %s: %s\n"
                                .formatted(
                                        routine.callee().symbol(),
                                        copy.guard().isEmpty()
                                                ? "any size"
                                                : copy.guard().values(),
                                        copy.counts())))
                .collect(Collectors.joining());
    }

    private static String file(Callee callee) {
        String owner = callee.method().getEnclosingElement().toString();
        return callee.binding() == Binding.KERNEL
                ? "kernels" + Math.floorMod(owner.hashCode(), KERNEL_FILES) + ".c"
                : ROUTINES;
    }

    private Routine trace(Callee callee) {
        Routine routine = callee.binding() == Binding.VIRTUAL
                ? Tracer.signature(program, callee)
                : Tracer.trace(program, target, callee);
        layouts.add(routine);
        callees(routine).forEach(called -> {
            if (called.binding() != Binding.SUPPLIED) {
                waiting.add(called);
            } else if (!supplied.contains(called.symbol())) {
                throw new Unsupported(callee.symbol() + " calls " + called.symbol() + ", which the C headers lack");
            }
        });
        return routine;
    }

    private Stream<Callee> callees(Routine routine) {
        if (routine.callee().binding() == Binding.VIRTUAL) {
            return program.implementations(routine.callee().method()).values().stream()
                    .map(program::exactly);
        }
        return routine.copies().stream().flatMap(FunctionWriter::steps).flatMap(step -> switch (step) {
            case Instruction.Call call -> Stream.of(call.callee());
            case Instruction.Define define
            when define.operation().member() instanceof Callee called -> Stream.of(called);
            default -> Stream.empty();
        });
    }

    private String unit(List<Routine> its, List<Callee> alsoCalled) {
        boolean slabs = its.stream().anyMatch(routine -> routine.callee().binding() == Binding.VIRTUAL);
        Layouts used = new Layouts();
        its.forEach(used::add);
        Set<String> prototypes = Stream.concat(alsoCalled.stream(), its.stream().flatMap(this::callees))
                .filter(callee -> callee.binding() != Binding.SUPPLIED)
                .map(callee -> linkage(callee) + CText.heading(routines.get(callee), callee.symbol()) + ";\n")
                .collect(Collectors.toCollection(TreeSet::new));
        return "// Generated from the Java source. Do not edit.\n#define SINGLE %d\n#include \"%s.h\"\n\n"
                        .formatted(target.precision() == Width.SINGLE ? 1 : 0, slabs ? "ports" : "supplied")
                + used.structs()
                + String.join("", prototypes)
                + its.stream()
                        .map(routine -> routine.callee().binding() == Binding.VIRTUAL
                                ? dispatcher(routine)
                                : FunctionWriter.write(routine))
                        .collect(Collectors.joining());
    }

    /** A function that one file alone knows can be written out in its only caller. */
    private static String linkage(Callee callee) {
        return callee.binding() == Binding.KERNEL ? "" : "static ";
    }

    private String dispatcher(Routine routine) {
        String pattern =
                routine.result().equals(Type.VOID) ? "    case %d: %s(%s); return;\n" : "    case %d: return %s(%s);\n";
        StringBuilder cases = new StringBuilder();
        program.implementations(routine.callee().method())
                .forEach((type, method) -> cases.append(pattern.formatted(
                        layouts.tag(program.binaryName(type)),
                        program.exactly(method).symbol(),
                        CText.list(routine.parameters()))));
        return "\n%s {\n  switch (*(int64_t *) self) {\n%s  }\n  __builtin_trap();\n}\n"
                .formatted(CText.heading(routine, routine.callee().symbol()), cases);
    }
}
