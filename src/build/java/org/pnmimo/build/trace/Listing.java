package org.pnmimo.build.trace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import org.pnmimo.build.tree.Address;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Instruction.Define;
import org.pnmimo.build.tree.Instruction.Mobility;
import org.pnmimo.build.tree.KnownElements;
import org.pnmimo.build.tree.Operation;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/** The steps of one copy of a method, as they are found. Each value is computed once, and a stored one is not loaded. */
final class Listing {
    private final boolean hoists;
    private final Set<Local> parameters;
    private final SequencedMap<Local, Define> invariants = new LinkedHashMap<>();
    private final Map<Operation, Local> invariantsByOperation = new HashMap<>();
    private final Map<Value, Operation> origins = new HashMap<>();
    private KnownElements memory = new KnownElements();
    private Map<Operation, Local> inScope = new HashMap<>();
    private List<Instruction> steps = new ArrayList<>();
    private int locals;

    /** Only a kernel hoists: other code may test a reference before it reads through it. */
    Listing(List<Local> parameters, boolean hoists) {
        this.parameters = new HashSet<>(parameters);
        this.hoists = hoists;
    }

    List<Instruction> steps() {
        return steps;
    }

    SequencedMap<Local, Define> invariants() {
        return invariants;
    }

    Optional<Operation> origin(Value value) {
        return Optional.ofNullable(origins.get(value));
    }

    Local newLocal(Type type, String hint) {
        return new Local(type, hint + "_" + locals++);
    }

    /** A local for an operation, as mobile as is allowed and as its operands are. */
    Local define(Operation operation, Mobility most) {
        Local known = invariantsByOperation.getOrDefault(operation, inScope.get(operation));
        if (known != null) {
            return known;
        }
        Local value = newLocal(operation.type(), operation.type().isUniform() ? "u" : "v");
        origins.put(value, operation);
        if (hoists
                && most == Mobility.INVARIANT
                && operation.operands().stream().allMatch(this::isInvariant)) {
            invariants.put(value, new Define(value, operation, most));
            invariantsByOperation.put(operation, value);
        } else {
            steps.add(new Define(value, operation, most == Mobility.FIXED ? most : Mobility.REPEATABLE));
            inScope.put(operation, value);
        }
        return value;
    }

    /** A local for an operation whose result may change. */
    Local evaluateNow(Operation operation) {
        Local value = newLocal(operation.type(), "u");
        steps.add(new Define(value, operation, Mobility.FIXED));
        return value;
    }

    Value load(Address address) {
        return memory.at(address).orElseGet(() -> {
            Local value = newLocal(Type.REAL, "v");
            steps.add(new Instruction.Load(value, address));
            memory.loaded(address, value);
            return value;
        });
    }

    void store(Address address, Value value) {
        if (memory.at(address).filter(value::equals).isEmpty()) {
            steps.add(new Instruction.Store(address, value));
            memory.stored(address, value);
        }
    }

    void add(Instruction step) {
        steps.add(step);
        if (step instanceof Instruction.Call || step instanceof Instruction.Block) {
            memory.forget();
        }
    }

    /** Collects the steps of a loop's or a branch's body. */
    List<Instruction> nested(Runnable body) {
        List<Instruction> outer = steps;
        Map<Operation, Local> outerScope = inScope;
        steps = new ArrayList<>();
        inScope = new HashMap<>(outerScope);
        KnownElements before = memory;
        memory = new KnownElements();
        body.run();
        // What is known is lost once the steps are added as a block, and not before.
        memory = before;
        List<Instruction> inner = steps;
        steps = outer;
        inScope = outerScope;
        return inner;
    }

    boolean isInvariant(Value value) {
        return value.local()
                .map(local ->
                        local.equals(Value.Local.LANES) || parameters.contains(local) || invariants.containsKey(local))
                .orElse(true);
    }
}
