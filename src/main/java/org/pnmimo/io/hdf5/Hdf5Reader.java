package org.pnmimo.io.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.Container;
import org.pnmimo.io.array.Messages;
import org.pnmimo.io.array.Region;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.SparseMatrix;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;
import org.pnmimo.io.hdf5.GroupLinks.Target;

/** The datasets of an HDF5 file, by their paths. MATLAB's version 7.3 is one, whose structs are groups. */
public final class Hdf5Reader implements Container {
    private static final int FIRST_USER_BLOCK = 512;
    private static final int MAX_DEPTH = 32;
    private static final int MAX_PATHS = 100_000;
    /** Where MATLAB keeps the contents of cells and objects. */
    private static final Set<String> MATLABS_OWN = Set.of("#refs#", "#subsystem#");

    private final Path path;
    private final Resources resources;
    private final boolean matlab;
    private final Hdf5File file;
    private final List<String> names;
    private final Map<Long, Hdf5Object> groups = new HashMap<>();
    private @Nullable List<String> nested;

    public Hdf5Reader(Path path, long superblock, boolean matlab, Resources resources) throws IOException {
        this.path = path;
        this.resources = resources;
        this.matlab = matlab;
        Region bytes = resources.read(path);
        file = Hdf5Fault.parsing(path, () -> new Hdf5File(bytes, superblock));
        names = Hdf5Fault.parsing(path, () -> object(file.root()).links()).keySet().stream()
                .filter(name -> !MATLABS_OWN.contains(name))
                .toList();
        if (names.isEmpty()) {
            throw new IllegalArgumentException(path + " holds no arrays");
        }
    }

    /** Where HDF5 starts in a file: at 0, or after a user block of any power of two from 512 bytes on; else −1. */
    public static long findSuperblock(Path path) throws IOException {
        ByteBuffer magic = StandardCharsets.ISO_8859_1.encode(Hdf5File.MAGIC);
        try (FileChannel channel = FileChannel.open(path)) {
            for (long at = 0; at + magic.limit() <= channel.size(); at = Math.max(FIRST_USER_BLOCK, 2 * at)) {
                ByteBuffer found = ByteBuffer.allocate(magic.limit());
                new Region(channel, at, path).read(0, found);
                if (found.flip().equals(magic)) {
                    return at;
                }
            }
        }
        return -1;
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public List<String> nestedPaths() {
        if (nested == null) {
            List<String> paths = new ArrayList<>();
            Set<Long> seen = new HashSet<>(Set.of(file.root()));
            nested = Hdf5Fault.parsing(path, () -> collect("", object(file.root()), seen, paths));
        }
        return nested;
    }

    @Override
    public StoredArray array(String name) throws IOException {
        String label = Messages.label(name, path);
        Hdf5Object object = Hdf5Fault.parsing(label, () -> follow(name, 0))
                .orElseThrow(() -> new IllegalArgumentException(label + " is a link to nothing"));
        if (isSparse(object, label)) {
            return sparse(name, object, label);
        }
        if (!object.has(Hdf5Object.LAYOUT)) {
            throw new IllegalArgumentException(label + " must be an array, found a group or a struct");
        }
        if (!attribute(object, "MATLAB_class", label)
                .orElse("double")
                .toString()
                .matches("double|single|logical|u?int\\d+")) {
            throw Hdf5Dataset.notNumbers(label);
        }
        StoredArray array = new Hdf5Dataset(file, object, label, resources).array(matlab);
        if (attribute(object, "MATLAB_empty", label).isEmpty()) {
            return array;
        }
        // MATLAB stores an empty array's shape in place of its data.
        long[] shape =
                Arrays.stream(array.reals()).mapToLong(axis -> (long) axis).toArray();
        if (Shapes.size(shape) != 0) {
            throw new IllegalArgumentException(label + " is damaged: it is marked as empty, and is not");
        }
        return new StoredArray(label, shape, Form.MATLAB, array.encoding(), resources::scratch);
    }

    private List<String> collect(String prefix, Hdf5Object group, Set<Long> seen, List<String> paths)
            throws IOException {
        for (Map.Entry<String, Target> link : group.links().entrySet()) {
            long address = link.getValue().address();
            if (MATLABS_OWN.contains(link.getKey())) {
                continue;
            }
            Hdf5Object member = address == Hdf5File.NOWHERE ? null : object(address);
            if (member != null && member.isGroup() && !isSparse(member, prefix + link.getKey())) {
                // A group may hold itself, or be in several others.
                if (seen.add(address)) {
                    collect(prefix + link.getKey() + "/", member, seen, paths);
                }
            } else if (!prefix.isEmpty()) {
                paths.add(prefix + link.getKey());
            }
            if (paths.size() > MAX_PATHS) {
                throw new Hdf5Fault.Unsupported("more than " + MAX_PATHS + " datasets in groups");
            }
        }
        return paths;
    }

    private Optional<Hdf5Object> follow(String name, int links) throws IOException {
        Hdf5Object object = object(file.root());
        StringBuilder folder = new StringBuilder();
        for (String part : name.split("/", -1)) {
            if (part.isEmpty() || part.equals(".")) {
                continue;
            }
            Target target = object.isGroup() ? object.links().get(part) : null;
            if (target == null || links > MAX_DEPTH) {
                return Optional.empty();
            }
            String soft = target.path();
            if (soft != null) {
                Optional<Hdf5Object> behind = follow(soft.startsWith("/") ? soft : folder + soft, links + 1);
                if (behind.isEmpty()) {
                    return behind;
                }
                object = behind.get();
            } else if (target.address() == Hdf5File.NOWHERE) {
                throw new Hdf5Fault.Unsupported("a link to another file");
            } else {
                object = object(target.address());
            }
            folder.append(part).append('/');
        }
        return Optional.of(object);
    }

    /** Groups are kept, since every path goes through them again. */
    private Hdf5Object object(long address) throws IOException {
        Hdf5Object known = groups.get(address);
        Hdf5Object object = known == null ? new Hdf5Object(file, address) : known;
        if (object.isGroup()) {
            groups.put(address, object);
        }
        return object;
    }

    private boolean isSparse(Hdf5Object object, String label) {
        return object.isGroup() && attribute(object, "MATLAB_sparse", label).isPresent();
    }

    /** A group whose attribute is the number of rows. Column j has the entries from {@code jc[j]} up to {@code jc[j + 1]}. */
    private StoredArray sparse(String name, Hdf5Object group, String label) throws IOException {
        long rows = attribute(group, "MATLAB_sparse", label).orElseThrow() instanceof Number number
                ? number.longValue()
                : -1;
        double[] starts = array(name + "/jc").reals();
        // A matrix of zeros has neither values nor rows.
        StoredArray values = Hdf5Fault.parsing(label, group::links).containsKey("data") ? array(name + "/data") : null;
        boolean complex = values != null && values.encoding().complex();
        return SparseMatrix.array(label, rows, starts.length - 1L, complex, resources, matrix -> {
            double[] parts = values == null ? new double[0] : values.complexes();
            double[] places =
                    values == null ? new double[0] : array(name + "/ir").reals();
            for (int column = 0; column + 1 < starts.length; column++) {
                for (int entry = (int) starts[column]; entry < starts[column + 1]; entry++) {
                    if (entry < 0 || entry >= Math.min(places.length, parts.length / 2)) {
                        throw new IllegalArgumentException(label + " is damaged: it lacks some of its entries");
                    }
                    matrix.put((long) places[entry], column, parts[2 * entry], parts[2 * entry + 1]);
                }
            }
        });
    }

    /** Only MATLAB's files are asked, so that nobody else's attributes need to make sense. */
    private Optional<Object> attribute(Hdf5Object object, String name, String label) {
        return matlab ? Hdf5Fault.parsing(label, () -> object.attribute(name)) : Optional.empty();
    }
}
