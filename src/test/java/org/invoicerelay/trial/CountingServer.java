package org.invoicerelay.trial;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * The least that can pass for Byl's create and find calls, on plain sockets so that it costs the contestants little of
 * the machine. It counts how often each reference is created.
 */
final class CountingServer implements AutoCloseable {
    static final String PATH = "/api/v1/projects/1/invoices";

    private final ServerSocket listener = new ServerSocket(0, 1024, InetAddress.getLoopbackAddress());
    private final Duration latency;
    private final int dropEvery;
    private final AtomicIntegerArray created;
    private final AtomicLongArray arrivals;
    private final AtomicInteger writes = new AtomicInteger();

    /** @param dropEvery loses every so-manieth reply after doing the work; 0 for none */
    CountingServer(int invoices, Duration latency, int dropEvery) throws IOException {
        this.latency = latency;
        this.dropEvery = dropEvery;
        this.created = new AtomicIntegerArray(invoices);
        this.arrivals = new AtomicLongArray(invoices * 2);
        background(() -> {
            while (true) {
                Socket socket = listener.accept();
                background(() -> serve(socket));
            }
        });
    }

    private static void background(Callable<?> work) {
        // A closed socket ends the task, and is nothing to report.
        Thread thread = new Thread(new FutureTask<>(work));
        thread.setDaemon(true);
        thread.start();
    }

    private boolean serve(Socket socket) throws IOException {
        try (socket) {
            socket.setTcpNoDelay(true);
            byte[] buffer = new byte[8192];
            while (true) {
                String request = readMessage(socket.getInputStream(), buffer);
                long arrival = System.nanoTime();
                boolean write = request.startsWith("POST");
                int at = request.indexOf("INV-") + 4;
                int number = Integer.parseInt(request, at, at + 7, 10);
                int count = write ? writes.incrementAndGet() : 0;
                if (write) {
                    created.incrementAndGet(number);
                    arrivals.set(count - 1, arrival);
                }
                while (System.nanoTime() - arrival < latency.toNanos()) {
                    LockSupport.parkNanos(latency.toNanos() - (System.nanoTime() - arrival));
                }
                if (write && dropEvery > 0 && count % dropEvery == 0) {
                    return false;
                }
                String body = "{\"data\":{\"id\":" + (number + 1)
                        + ",\"status\":\"open\",\"amount\":30,\"url\":\"https://pay.example/i/" + number + "\"}}";
                socket.getOutputStream()
                        .write(("HTTP/1.1 " + (created.get(number) > 0 ? "200 OK" : "404 Not Found")
                                        + "\r\nContent-Type: application/json\r\nContent-Length: " + body.length()
                                        + "\r\n\r\n" + body)
                                .getBytes(UTF_8));
            }
        }
    }

    /** Reads one message whose body is a JSON object, or a GET. */
    static String readMessage(InputStream in, byte[] buffer) throws IOException {
        int length = 0;
        while (length == 0 || buffer[length - 1] != (buffer[0] == 'G' ? '\n' : '}')) {
            int read = in.read(buffer, length, buffer.length - length);
            if (read < 0) {
                throw new EOFException();
            }
            length += read;
        }
        return new String(buffer, 0, length, StandardCharsets.ISO_8859_1);
    }

    int port() {
        return listener.getLocalPort();
    }

    long createdTwice() {
        return IntStream.range(0, created.length())
                .map(i -> Math.max(0, created.get(i) - 1))
                .sum();
    }

    long neverCreated() {
        return IntStream.range(0, created.length())
                .filter(i -> created.get(i) == 0)
                .count();
    }

    List<Long> arrivals() {
        return IntStream.range(0, writes.get()).mapToObj(arrivals::get).sorted().toList();
    }

    /** Requests a second, from the first to arrive to the last. */
    double rateWhileDelivering() {
        List<Long> times = arrivals();
        return (times.size() - 1) * 1e9 / (times.get(times.size() - 1) - times.get(0));
    }

    /** Has the barest client send every invoice, to show what this server and machine can do. */
    void saturate(int connections) throws InterruptedException {
        AtomicInteger next = new AtomicInteger();
        ExecutorService threads = Executors.newFixedThreadPool(connections);
        threads.invokeAll(Collections.<Callable<Boolean>>nCopies(connections, () -> {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port())) {
                byte[] buffer = new byte[8192];
                for (int i = next.getAndIncrement(); i < created.length(); i = next.getAndIncrement()) {
                    socket.getOutputStream().write(("POST / HTTP/1.1\r\n\r\n{" + reference(i) + "}").getBytes(UTF_8));
                    readMessage(socket.getInputStream(), buffer);
                }
                return true;
            }
        }));
        threads.shutdown();
    }

    static String reference(int number) {
        return "INV-" + Integer.toString(10_000_000 + number).substring(1);
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
