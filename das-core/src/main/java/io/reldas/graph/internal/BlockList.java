package io.reldas.graph.internal;

import static java.util.Objects.requireNonNull;

import io.reldas.graph.DataObject;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * The storage of a list of objects, in blocks of bounded size. Each object knows its block, so
 * finding, inserting and removing anywhere cost a scan of one block and of the list of blocks,
 * however long the list is.
 */
abstract class BlockList extends AbstractList<DataObject> implements RandomAccess {
  private static final int BLOCK_SIZE = 512;

  private final List<Block> blocks = new ArrayList<>(1);
  private int size;

  /**
   * The last block used and the index of its first object. They share one word, so that threads
   * which only read the list never see half of a pair.
   */
  private long cursor;

  static final class Block {
    final BlockList list;
    private Node[] items = new Node[4];
    private int size;

    Block(BlockList list) {
      this.list = list;
    }

    private int offsetOf(Node node) {
      int offset = size - 1;
      while (items[offset] != node) {
        offset--;
      }
      return offset;
    }
  }

  @Override
  public final int size() {
    return size;
  }

  @Override
  public final Node get(int index) {
    long at = seek(checkIndex(index, size));
    return blocks.get((int) (at >>> 32)).items[index - (int) at];
  }

  @Override
  public final boolean contains(@Nullable Object object) {
    return object instanceof Node node && node.block != null && node.block.list == this;
  }

  @Override
  public final int indexOf(@Nullable Object object) {
    if (!(object instanceof Node node) || !contains(node)) {
      return -1;
    }
    int start = 0;
    for (Block block : blocks) {
      if (block == node.block) {
        return start + block.offsetOf(node);
      }
      start += block.size;
    }
    throw new IllegalStateException("An object's block is not in its list");
  }

  /** A copy of the contents. */
  public final List<Node> nodes() {
    Node[] nodes = new Node[size];
    int start = 0;
    for (Block block : blocks) {
      System.arraycopy(block.items, 0, nodes, start, block.size);
      start += block.size;
    }
    return Arrays.asList(nodes);
  }

  /** Appends an object that is in no list, recording nothing. */
  final void append(Node node) {
    if (blocks.isEmpty() || blocks.get(blocks.size() - 1).size == BLOCK_SIZE) {
      blocks.add(new Block(this));
    }
    Block last = blocks.get(blocks.size() - 1);
    insertInto(last, last.size, node);
  }

  /** Gives back the room that was kept for further objects. */
  final void trim() {
    Block last = blocks.isEmpty() ? null : blocks.get(blocks.size() - 1);
    if (last != null && last.size < last.items.length) {
      last.items = Arrays.copyOf(last.items, last.size);
    }
  }

  final void insert(int index, Node node) {
    if (index == size) {
      append(node);
      return;
    }
    long at = seek(index);
    Block block = blocks.get((int) (at >>> 32));
    insertInto(block, index - (int) at, node);
    if (block.size > BLOCK_SIZE) {
      split((int) (at >>> 32));
    }
  }

  final void unlink(Node node) {
    Block block = requireNonNull(node.block);
    int offset = block.offsetOf(node);
    System.arraycopy(block.items, offset + 1, block.items, offset, block.size - offset - 1);
    Arrays.fill(block.items, --block.size, block.size + 1, null);
    if (block.size == 0) {
      blocks.remove(block);
    }
    node.block = null;
    size--;
    cursor = 0;
    modCount++;
  }

  final void swap(Node a, Node b) {
    Block first = requireNonNull(a.block);
    Block second = requireNonNull(b.block);
    int firstOffset = first.offsetOf(a);
    second.items[second.offsetOf(b)] = a;
    first.items[firstOffset] = b;
    a.block = second;
    b.block = first;
  }

  /** Puts the same objects in another order. */
  final void reorder(List<Node> order) {
    blocks.clear();
    size = 0;
    cursor = 0;
    order.forEach(this::append);
  }

  final int checkIndex(int index, int bound) {
    if (index < 0 || index >= bound) {
      throw new IndexOutOfBoundsException(
          "Index " + index + " is outside a list of " + size + " objects");
    }
    return index;
  }

  private long seek(int index) {
    long at = cursor;
    int block = (int) (at >>> 32);
    int start = (int) at;
    while (index < start) {
      start -= blocks.get(--block).size;
    }
    while (index >= start + blocks.get(block).size) {
      start += blocks.get(block++).size;
    }
    at = (long) block << 32 | start;
    cursor = at;
    return at;
  }

  private void insertInto(Block block, int offset, Node node) {
    if (block.size == block.items.length) {
      block.items = Arrays.copyOf(block.items, Math.min(block.size * 2, BLOCK_SIZE + 1));
    }
    if (offset < block.size) {
      System.arraycopy(block.items, offset, block.items, offset + 1, block.size - offset);
    }
    block.items[offset] = node;
    block.size++;
    node.block = block;
    size++;
    modCount++;
  }

  private void split(int index) {
    Block full = blocks.get(index);
    Block upper = new Block(this);
    int half = full.size / 2;
    upper.items = Arrays.copyOfRange(full.items, half, full.size);
    upper.size = upper.items.length;
    for (Node moved : upper.items) {
      moved.block = upper;
    }
    Arrays.fill(full.items, half, full.size, null);
    full.size = half;
    blocks.add(index + 1, upper);
  }
}
