package io.dpgd.sparse.internal.rows;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;

/**
 * A primitive array of unknown final length. It grows by adding blocks, so nothing is copied until
 * the end, and not even then if it was given an array of about the right length.
 */
final class Blocks<A> {
  // Small enough that a collector can move a block, which it does not do for huge arrays.
  private static final int MAX_BLOCK = 1 << 15;

  private final Class<A> type;
  private final List<A> full = new ArrayList<>();
  private A current;
  private int capacity;
  private int used;
  private int size;

  Blocks(Class<A> type) {
    this.type = type;
    current = allocate(0);
  }

  int size() {
    return size;
  }

  void add(A source, int length) {
    int copied = 0;
    while (copied < length) {
      if (used == capacity) {
        full.add(current);
        capacity = Math.max(length - copied, Math.min(size, MAX_BLOCK));
        current = allocate(capacity);
        used = 0;
      }
      int count = Math.min(length - copied, capacity - used);
      System.arraycopy(source, copied, current, used, count);
      copied += count;
      used += count;
      size += count;
    }
  }

  /** Carries on in the given array, unless it is already too short. */
  void moveInto(A array) {
    if (Array.getLength(array) < size) {
      return;
    }
    int position = 0;
    for (A block : full) {
      System.arraycopy(block, 0, array, position, Array.getLength(block));
      position += Array.getLength(block);
    }
    System.arraycopy(current, 0, array, position, used);
    full.clear();
    current = array;
    capacity = Array.getLength(array);
    used = size;
  }

  /** Returns the values, with up to {@code slack} unused places after them. */
  A finish(int slack) {
    if (used < size || capacity - size > slack) {
      moveInto(allocate(size));
    }
    return current;
  }

  private A allocate(int length) {
    return type.cast(Array.newInstance(type.getComponentType(), length));
  }
}
