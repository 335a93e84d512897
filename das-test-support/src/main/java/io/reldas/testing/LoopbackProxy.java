package io.reldas.testing;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * A TCP proxy on 127.0.0.1 in front of a test database's server, which counts, delays and cuts what
 * passes. Counts, latency and the cut apply to all its connections together.
 *
 * <p>Each direction has a thread that reads and stamps chunks and one that writes them when they
 * are due, so chunks sent one after another are delayed side by side, as on a long wire.
 */
public final class LoopbackProxy implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int CHUNK_BYTES = 65_536;

  private final TestDatabase database;
  private final URI server;
  private final ServerSocket listener;
  private final Set<Link> links = ConcurrentHashMap.newKeySet();
  private volatile long oneWayNanos;
  private int roundTrips;
  private int transfers;
  private int transfersUntilCut;
  private boolean deliverBeforeCut;
  private boolean wasCut;

  private LoopbackProxy(TestDatabase database, URI server) throws IOException {
    this.database = database;
    this.server = server;
    this.listener = new ServerSocket();
    listener.bind(new InetSocketAddress(InetAddress.getAllByName(HOST)[0], 0));
  }

  /** Starts a proxy. The database must be on an engine with a server. */
  public static LoopbackProxy before(TestDatabase database) {
    if (!database.url().matches("jdbc:\\w+://.*")) {
      throw new IllegalArgumentException(database.engine() + " has no server to stand before");
    }
    try {
      URI server = URI.create(database.url().substring("jdbc:".length()));
      LoopbackProxy proxy = new LoopbackProxy(database, server);
      start(proxy::acceptAll);
      return proxy;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The database's JDBC URL, through this proxy. */
  public String url() {
    return database.url().replaceFirst("//[^/]+", "//" + HOST + ":" + listener.getLocalPort());
  }

  /** Opens a connection through this proxy, which the caller closes. */
  public Connection connect() {
    try {
      return DriverManager.getConnection(url(), database.user(), database.password());
    } catch (SQLException e) {
      throw new IllegalStateException("No connection through the proxy", e);
    }
  }

  /** From now on delays each direction by half of this, in place of any earlier latency. */
  public void addLatency(Duration roundTrip) {
    if (roundTrip.isNegative()) {
      throw new IllegalArgumentException("Latency cannot be negative: " + roundTrip);
    }
    oneWayNanos = roundTrip.toNanos() / 2;
  }

  /**
   * How often a server began to answer a client. A client that goes on writing while answers arrive
   * is counted more often than it waited; added latency keeps such writes together.
   */
  public synchronized int roundTrips() {
    return roundTrips;
  }

  /** The chunks forwarded in either direction. */
  public synchronized int transfers() {
    return transfers;
  }

  /** Sets both counts to zero. A cut that is waiting stays where it is. */
  public synchronized void resetCounts() {
    roundTrips = 0;
    transfers = 0;
  }

  /**
   * Closes both sides of one connection, once. Other and later connections work as before.
   *
   * @param transfer the chunk to cut at, where 1 is the next
   * @param deliverFirst whether that chunk still arrives; nothing after it does
   */
  public synchronized void cutAt(int transfer, boolean deliverFirst) {
    if (transfer < 1) {
      throw new IllegalArgumentException("Transfers count from 1, not " + transfer);
    }
    transfersUntilCut = transfer;
    deliverBeforeCut = deliverFirst;
    wasCut = false;
  }

  /** Whether the cut last asked for has happened. */
  public synchronized boolean wasCut() {
    return wasCut;
  }

  /** Stops listening and closes every connection. */
  @Override
  public void close() {
    closeQuietly(listener);
    links.forEach(Link::close);
  }

  private void acceptAll() {
    while (!listener.isClosed()) {
      try {
        new Link(listener.accept()).open();
      } catch (IOException closed) {
        return;
      }
    }
  }

  /** Counts a chunk and decides its fate. */
  private synchronized Chunk admit(Link link, boolean fromClient, byte[] bytes) {
    long due = System.nanoTime() + oneWayNanos;
    if (link.cut) {
      return new Chunk(new byte[0], due, false);
    }
    if (transfersUntilCut > 0 && --transfersUntilCut == 0) {
      link.cut = true;
      wasCut = true;
      if (!deliverBeforeCut) {
        return new Chunk(new byte[0], due, true);
      }
    }
    transfers++;
    if (link.clientSpokeLast && !fromClient) {
      roundTrips++;
    }
    link.clientSpokeLast = fromClient;
    return new Chunk(bytes, due, link.cut);
  }

  private static void start(Runnable work) {
    Thread thread = new Thread(work, "loopback-proxy");
    thread.setDaemon(true);
    thread.start();
  }

  private static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      System.getLogger(LoopbackProxy.class.getName())
          .log(System.Logger.Level.DEBUG, "A socket did not close", e);
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Chunks are never compared.
  private record Chunk(byte[] bytes, long dueNanos, boolean last) {}

  /** One client and its connection to the server. */
  private final class Link {
    private final Socket client;
    private final Socket upstream = new Socket();
    private boolean clientSpokeLast;
    private boolean cut;

    Link(Socket client) {
      this.client = client;
    }

    void open() {
      links.add(this);
      try {
        upstream.connect(new InetSocketAddress(server.getHost(), server.getPort()));
        upstream.setTcpNoDelay(true);
        client.setTcpNoDelay(true);
        forward(client, upstream, true);
        forward(upstream, client, false);
      } catch (IOException unreachable) {
        close();
      }
      if (listener.isClosed()) {
        close();
      }
    }

    void close() {
      closeQuietly(client);
      closeQuietly(upstream);
      links.remove(this);
    }

    private void forward(Socket from, Socket to, boolean fromClient) {
      BlockingQueue<Chunk> wire = new LinkedBlockingQueue<>();
      start(() -> read(from, fromClient, wire));
      start(() -> write(wire, to));
    }

    private void read(Socket from, boolean fromClient, BlockingQueue<Chunk> wire) {
      byte[] buffer = new byte[CHUNK_BYTES];
      for (int length = fill(from, buffer); length >= 0; length = fill(from, buffer)) {
        wire.add(admit(this, fromClient, Arrays.copyOf(buffer, length)));
      }
      wire.add(new Chunk(new byte[0], System.nanoTime() + oneWayNanos, true));
    }

    private int fill(Socket from, byte[] buffer) {
      try {
        InputStream input = from.getInputStream();
        return input.read(buffer);
      } catch (IOException closed) {
        return -1;
      }
    }

    private void write(BlockingQueue<Chunk> wire, Socket to) {
      try {
        Chunk chunk;
        do {
          chunk = wire.take();
          while (chunk.dueNanos() - System.nanoTime() > 0) {
            LockSupport.parkNanos(chunk.dueNanos() - System.nanoTime());
          }
          to.getOutputStream().write(chunk.bytes());
        } while (!chunk.last());
        close();
      } catch (IOException | InterruptedException gone) {
        close();
      }
    }
  }
}
