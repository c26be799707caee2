package org.pnmimo.build.trace;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.element.Element;
import org.pnmimo.build.tree.Instruction;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/** A method's locals while it is traced. Each is just its latest value, until a loop or a branch must change it. */
final class Locals {
    private final Listing listing;
    private final Arithmetic arithmetic;
    private final Map<Element, Value> latest = new HashMap<>();
    private final Map<Element, Local> variables = new HashMap<>();

    Locals(Listing listing, Arithmetic arithmetic) {
        this.listing = listing;
        this.arithmetic = arithmetic;
    }

    Optional<Value> read(Element name) {
        return Optional.ofNullable(latest.get(name));
    }

    void declare(Element name, Value value) {
        latest.put(name, value);
    }

    Value assign(Element name, Value value) {
        Value after = arithmetic.as(latest.get(name).type(), value);
        latest.put(name, after);
        if (variables.containsKey(name)) {
            listing.add(new Instruction.Assign(variables.get(name), after));
        }
        return after;
    }

    /** Forgets what a block has declared. */
    void inBlock(Runnable block) {
        List<Element> outer = List.copyOf(latest.keySet());
        block.run();
        latest.keySet().retainAll(outer);
    }

    /** Keeps the locals that a loop or a branch assigns in variables, while it is traced. */
    void whileChanging(Collection<Element> assigned, Runnable construct) {
        List<Element> kept = new ArrayList<>();
        for (Element name : assigned) {
            Value value = latest.get(name);
            if (value != null && !variables.containsKey(name)) {
                variables.put(name, newLocal(name, value.type()));
                listing.add(new Instruction.Declare(variables.get(name), value));
                kept.add(name);
            }
        }
        construct.run();
        reread(assigned);
        kept.forEach(variables::remove);
    }

    /** Where paths meet, only the variables know the values. */
    void reread(Collection<Element> assigned) {
        for (Element name : assigned) {
            Local variable = variables.get(name);
            if (variable != null) {
                Local value = newLocal(name, variable.type());
                latest.put(name, value);
                listing.add(new Instruction.Read(value, variable));
            }
        }
    }

    /** Traces one arm of a branch, so that the other starts from the same values. */
    List<Instruction> arm(Runnable body) {
        Map<Element, Value> before = new HashMap<>(latest);
        List<Instruction> steps = listing.nested(body);
        latest.clear();
        latest.putAll(before);
        return steps;
    }

    private Local newLocal(Element name, Type type) {
        return listing.newLocal(type, name.getSimpleName().toString());
    }
}
