package org.pnmimo.build.trace;

import com.sun.source.tree.MethodInvocationTree;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import org.pnmimo.build.tree.Callee;
import org.pnmimo.build.tree.Callee.Binding;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Instruction.Mobility;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Operation;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/** Traces the calls of one method. */
final class Calls {
    private static final Map<String, Op> OF_LANES = Map.of(
            "fma",
            Op.FMA,
            "sqrt",
            Op.SQRT,
            "abs",
            Op.ABS,
            "toBits",
            Op.TO_BITS,
            "fromBits",
            Op.FROM_BITS,
            "any",
            Op.ANY);

    private final Frame frame;
    private final Tracer tracer;
    private final Program program;
    private final Arithmetic arithmetic;
    private final Expressions expressions;
    private final Places places;

    Calls(Frame frame, Expressions expressions, Places places) {
        this.frame = frame;
        this.expressions = expressions;
        this.places = places;
        tracer = frame.tracer();
        program = tracer.program;
        arithmetic = tracer.arithmetic;
    }

    Value of(MethodInvocationTree tree) {
        ExecutableElement method = (ExecutableElement) frame.element(tree.getMethodSelect());
        Callee callee = program.callee(method);
        boolean hasReceiver = !Program.isStatic(method) && callee.binding() != Binding.KERNEL;
        Value receiver = hasReceiver ? places.owner(tree.getMethodSelect()) : null;
        List<Value> arguments =
                tree.getArguments().stream().map(expressions::of).toList();
        if (hasReceiver) {
            return onObject(callee, receiver, arguments);
        }
        if (callee.binding() == Binding.KERNEL) {
            return call(callee, List.of(), arguments);
        }
        if (callee.binding() == Binding.SUPPLIED) {
            return ofLibrary(callee, arguments);
        }
        String name = method.getSimpleName().toString();
        if (method.getEnclosingElement().getSimpleName().contentEquals("Lane")) {
            if (OF_LANES.containsKey(name)) {
                return arithmetic.call(OF_LANES.get(name), arguments);
            }
            if (name.equals("roundInOne") && tracer.target.ahead()) {
                return arithmetic.call(Op.ROUND, arguments);
            }
            if (name.equals("usually") || name.equals("natively")) {
                return name.equals("usually") || tracer.target.ahead() ? usually(arguments) : arguments.getFirst();
            }
        }
        return tracer.inLanes ? tracer.inline(method, arguments) : call(callee, List.of(), arguments);
    }

    private Value onObject(Callee callee, Value receiver, List<Value> arguments) {
        ExecutableElement method = callee.method();
        String name = method.getSimpleName().toString();
        if (tracer.inLanes && method.getEnclosingElement().getSimpleName().contentEquals("Matrix")) {
            if (name.equals("get")) {
                return tracer.listing.load(places.address(receiver, method.getEnclosingElement(), arguments));
            }
            if (name.equals("at") && arguments.size() == 2) {
                return places.ofLane(receiver, arguments.getFirst(), arguments.getLast());
            }
            if (name.equals("set")) {
                List<Value> indices = arguments.subList(0, arguments.size() - 1);
                Value value = arithmetic.as(Type.REAL, arguments.getLast());
                tracer.listing.store(places.address(receiver, method.getEnclosingElement(), indices), value);
                return value;
            }
        }
        Optional<VariableElement> field = program.returnedField(method);
        if (field.isPresent()) {
            return places.field(receiver, field.get(), name + "()");
        }
        if (tracer.inLanes) {
            throw new IllegalArgumentException("be called: a kernel calls only accessors on its parameters");
        }
        return call(callee, List.of(receiver), arguments);
    }

    private Value ofLibrary(Callee callee, List<Value> arguments) {
        String name = callee.javaName();
        boolean ofDoubles = arguments.stream().anyMatch(value -> value.type().equals(Type.DOUBLE))
                && arguments.stream().allMatch(Value::isUniform);
        if ((name.equals("java.lang.Math.min") || name.equals("java.lang.Math.max")) && !ofDoubles) {
            return arithmetic.binary(name.endsWith("min") ? Op.MIN : Op.MAX, arguments.getFirst(), arguments.getLast());
        }
        Type type = program.type(callee.method().getReturnType());
        if (type.equals(Type.VOID)) {
            return call(callee, List.of(), arguments);
        }
        List<Value> operands = converted(callee, arguments);
        return operands.stream().allMatch(Value.Known.class::isInstance)
                ? evaluated(callee, operands)
                : arithmetic.uniform(new Operation(Op.LIBRARY, type.widened(), operands, callee), Mobility.REPEATABLE);
    }

    private Value evaluated(Callee callee, List<Value> operands) {
        ExecutableElement wanted = callee.method();
        List<String> types = wanted.getParameters().stream()
                .map(each -> each.asType().toString())
                .toList();
        try {
            for (Method method : Class.forName(program.binaryName(wanted.getEnclosingElement()))
                    .getMethods()) {
                if (wanted.getSimpleName().contentEquals(method.getName())
                        && Arrays.stream(method.getParameterTypes())
                                .map(Class::getName)
                                .toList()
                                .equals(types)) {
                    return Value.of(method.invoke(
                            null,
                            operands.stream()
                                    .map(value -> ((Value.Known) value).value())
                                    .toArray()));
                }
            }
            throw new NoSuchMethodException(callee.javaName());
        } catch (ReflectiveOperationException failure) {
            throw new IllegalArgumentException("be worked out", failure);
        }
    }

    private Value call(Callee callee, List<Value> receiver, List<Value> arguments) {
        List<Value> all = new ArrayList<>(receiver);
        all.addAll(converted(callee, arguments));
        Type type = program.type(callee.method().getReturnType()).widened();
        Local result = type.equals(Type.VOID) ? null : tracer.listing.newLocal(type, "u");
        tracer.listing.add(new Instruction.Call(result, callee, all));
        return result == null ? Value.ZERO : result;
    }

    /** A vector that crossed a call would be boxed, so all are uniform. */
    private List<Value> converted(Callee callee, List<Value> arguments) {
        List<Value> converted = new ArrayList<>();
        for (VariableElement parameter : callee.method().getParameters()) {
            converted.add(arithmetic.as(program.type(parameter.asType()), arguments.get(converted.size())));
        }
        return converted;
    }

    private Value usually(List<Value> arguments) {
        Value size = arguments.getFirst();
        List<Value> usual = arguments.subList(1, arguments.size());
        if (!tracer.listing.isInvariant(size)) {
            throw new IllegalArgumentException("be known from the kernel's parameters");
        }
        return usual.stream().allMatch(Value::isKnownInt)
                ? tracer.guesses.guess(
                        size, usual.stream().map(Value::offset).distinct().toList())
                : size;
    }
}
