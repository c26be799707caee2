package org.pnmimo.kernel.backend;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Copies objects into native memory, once each. An image has a word that tells the class, and a word for each field that
 * generated code uses. An array's image is its first element, with the length in the word before.
 */
final class NativeImages {
    private record Layout(long tag, int words, List<Field> fields, List<Integer> slots) {}

    /** What a library says of the classes that it knows. */
    static final class Layouts {
        private final Map<String, String[]> lines = new HashMap<>();
        private final Map<Class<?>, Layout> byClass = new ConcurrentHashMap<>();

        /** Takes a line for each class: its name, its tag, and the names and slots of its fields. */
        Layouts(String table) {
            for (String line : table.split("\n", 0)) {
                String[] words = line.split(" ", 0);
                lines.put(words[0], words);
            }
        }

        private Layout of(Class<?> type) throws NoSuchFieldException {
            Layout known = byClass.get(type);
            if (known != null) {
                return known;
            }
            List<Field> fields = new ArrayList<>();
            List<Integer> slots = new ArrayList<>();
            int words = 1;
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                String[] line = lines.getOrDefault(owner.getName(), new String[0]);
                for (int i = 2; i < line.length; i += 2) {
                    fields.add(owner.getDeclaredField(line[i]));
                    fields.getLast().setAccessible(true);
                    slots.add(Integer.parseInt(line[i + 1]));
                    words = Math.max(words, slots.getLast() + 1);
                }
            }
            String[] own = lines.get(type.getName());
            Layout layout = new Layout(own == null ? 0 : Long.parseLong(own[1]), words, fields, slots);
            byClass.put(type, layout);
            return layout;
        }
    }

    private final Layouts layouts;
    private final NativeMemory memory;
    /** It also keeps alive the matrices that an image points to. */
    private final IdentityHashMap<Object, Long> images = new IdentityHashMap<>();

    NativeImages(Layouts layouts, NativeMemory memory) {
        this.layouts = layouts;
        this.memory = memory;
    }

    long of(@Nullable Object object) {
        if (object == null) {
            return 0;
        }
        Long known = images.get(object);
        if (known != null) {
            return known;
        }
        if (object instanceof Imaged imaged) {
            images.put(object, imaged.image());
            return imaged.image();
        }
        try {
            return object.getClass().isArray() ? copyArray(object) : copyFields(object);
        } catch (ReflectiveOperationException stale) {
            throw new IllegalStateException("the native library was built for other classes", stale);
        }
    }

    /** The numbers of a primitive array. */
    static MemorySegment contents(Object array) {
        if (array instanceof double[] doubles) {
            return MemorySegment.ofArray(doubles);
        } else if (array instanceof float[] floats) {
            return MemorySegment.ofArray(floats);
        } else if (array instanceof long[] longs) {
            return MemorySegment.ofArray(longs);
        } else if (array instanceof int[] ints) {
            return MemorySegment.ofArray(ints);
        } else if (array instanceof short[] shorts) {
            return MemorySegment.ofArray(shorts);
        } else if (array instanceof boolean[] truths) {
            byte[] bytes = new byte[truths.length];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = (byte) (truths[i] ? 1 : 0);
            }
            return MemorySegment.ofArray(bytes);
        }
        return MemorySegment.ofArray((byte[]) array);
    }

    private long copyFields(Object object) throws ReflectiveOperationException {
        Layout layout = layouts.of(object.getClass());
        long[] words = new long[layout.words()];
        MemorySegment image = memory.allocate((long) words.length * Long.BYTES, Long.BYTES);
        // Before the fields, which may lead back here.
        images.put(object, image.address());
        words[0] = layout.tag();
        for (int i = 0; i < layout.fields().size(); i++) {
            words[layout.slots().get(i)] = word(layout.fields().get(i).get(object));
        }
        image.copyFrom(contents(words));
        return image.address();
    }

    private long copyArray(Object array) {
        long[] words = array instanceof Object[] objects ? new long[objects.length] : null;
        MemorySegment contents = contents(words == null ? array : words);
        MemorySegment image = memory.allocate(Long.BYTES + contents.byteSize(), Long.BYTES);
        images.put(array, image.address() + Long.BYTES);
        for (int i = 0; words != null && i < words.length; i++) {
            words[i] = of(((Object[]) array)[i]);
        }
        image.set(JAVA_LONG, 0, Array.getLength(array));
        MemorySegment.copy(contents, 0, image, Long.BYTES, contents.byteSize());
        return image.address() + Long.BYTES;
    }

    /** Our processors all store the low bytes first. */
    @SuppressWarnings("EnumOrdinal") // Generated code knows the constants of the same build.
    private long word(@Nullable Object value) {
        if (value instanceof Double number) {
            return Double.doubleToRawLongBits(number);
        } else if (value instanceof Float number) {
            return Float.floatToRawIntBits(number);
        } else if (value instanceof Number number) {
            return number.longValue();
        } else if (value instanceof Boolean truth) {
            return truth ? 1 : 0;
        }
        return value instanceof Enum<?> constant ? constant.ordinal() : of(value);
    }
}
