package org.pnmimo.build.tree;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Which elements are known to hold which values, at one point of straight code. */
public final class KnownElements {
    private final Map<Address, Value> contents = new LinkedHashMap<>();

    public Optional<Value> at(Address address) {
        return Optional.ofNullable(contents.get(address));
    }

    public Optional<Address> find(Value value) {
        return contents.entrySet().stream()
                .filter(entry -> entry.getValue().equals(value))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    public void loaded(Address address, Value value) {
        contents.put(address, value);
    }

    public void stored(Address address, Value value) {
        contents.keySet().removeIf(address::mayOverlap);
        contents.put(address, value);
    }

    public KnownElements copy() {
        KnownElements copy = new KnownElements();
        copy.contents.putAll(contents);
        return copy;
    }

    /** Where paths meet, and after a call. */
    public void forget() {
        contents.clear();
    }
}
