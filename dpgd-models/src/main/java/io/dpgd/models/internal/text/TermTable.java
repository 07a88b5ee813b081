package io.dpgd.models.internal.text;

import io.dpgd.sparse.internal.Limits;
import java.util.Arrays;

/**
 * Numbers terms in order of arrival, and finds them from a range of characters without making a
 * String. Once nothing more is added, any number of threads may search it.
 */
public final class TermTable {
  public static final int MAX_TERMS = 1 << 27;

  private char[] pool = new char[256];
  private int[] starts = new int[32];
  // Open addressing. A slot holds a term's hash above its number plus one, or 0.
  private long[] slots = new long[64];
  private int size;

  public int size() {
    return size;
  }

  public String term(int id) {
    return new String(pool, starts[id], starts[id + 1] - starts[id]);
  }

  /** Returns a term's number, or -1. */
  int find(char[] chars, int from, int to) {
    return (int) slots[slot(chars, from, to, hash(chars, from, to))] - 1;
  }

  int find(String term) {
    return find(term.toCharArray(), 0, term.length());
  }

  public int add(String term) {
    return add(term.toCharArray(), 0, term.length());
  }

  /** Returns the number here of another table's term, which is added if new. */
  int add(TermTable other, int id) {
    return add(other.pool, other.starts[id], other.starts[id + 1]);
  }

  /** Returns the number of a term, which is added if new. */
  int add(char[] chars, int from, int to) {
    int hash = hash(chars, from, to);
    int slot = slot(chars, from, to, hash);
    if (slots[slot] != 0) {
      return (int) slots[slot] - 1;
    }
    append(chars, from, to);
    slots[slot] = (long) hash << 32 | size;
    if (2 * size > slots.length) {
      rehash();
    }
    return size - 1;
  }

  private void append(char[] chars, int from, int to) {
    long end = (long) starts[size] + to - from;
    if (size == MAX_TERMS || end > Limits.MAX_VALUES) {
      throw new IllegalArgumentException(
          ("the documents have more than " + MAX_TERMS + " distinct terms, or terms of more than ")
              + (Limits.MAX_VALUES + " characters in all; use shorter n-grams"));
    }
    if (end > pool.length) {
      pool = Arrays.copyOf(pool, Limits.grow(pool.length, (int) end));
    }
    if (size + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    System.arraycopy(chars, from, pool, starts[size], to - from);
    starts[++size] = (int) end;
  }

  /** Compares two terms by code point, which unlike UTF-16 is also the order of their UTF-8. */
  public int compare(int a, int b) {
    int lengthA = starts[a + 1] - starts[a];
    int lengthB = starts[b + 1] - starts[b];
    for (int i = 0; i < Math.min(lengthA, lengthB); i++) {
      char x = pool[starts[a] + i];
      char y = pool[starts[b] + i];
      if (x != y) {
        return rank(x) - rank(y);
      }
    }
    return lengthA - lengthB;
  }

  private static int rank(char c) {
    return Character.isSurrogate(c) ? c + Character.MIN_SUPPLEMENTARY_CODE_POINT : c;
  }

  private int slot(char[] chars, int from, int to, int hash) {
    int mask = slots.length - 1;
    int slot = hash & mask;
    while (slots[slot] != 0) {
      int id = (int) slots[slot] - 1;
      if ((int) (slots[slot] >>> 32) == hash && matches(id, chars, from, to)) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean matches(int id, char[] chars, int from, int to) {
    return Arrays.equals(pool, starts[id], starts[id + 1], chars, from, to);
  }

  private void rehash() {
    long[] old = slots;
    slots = new long[2 * old.length];
    int mask = slots.length - 1;
    for (long entry : old) {
      if (entry != 0) {
        int slot = (int) (entry >>> 32) & mask;
        while (slots[slot] != 0) {
          slot = (slot + 1) & mask;
        }
        slots[slot] = entry;
      }
    }
  }

  private static int hash(char[] chars, int from, int to) {
    long hash = 1;
    for (int i = from; i < to; i++) {
      hash = (hash + chars[i]) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 32);
  }
}
