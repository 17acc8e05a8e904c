package org.invoicerelay.cli;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import org.invoicerelay.app.StopSignal;
import org.slf4j.LoggerFactory;

/** Tells Ctrl-C from a shutdown, which a shutdown hook alone cannot. */
final class CtrlC {
    private static final int USUAL_EXIT_CODE = 130;

    private CtrlC() {}

    /** By reflection, since javac warns of {@code sun.misc.Signal} and cannot be told not to. */
    static void interrupts(StopSignal stop) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            InvocationHandler onSignal = (proxy, method, arguments) -> {
                stop.interrupt();
                System.exit(USUAL_EXIT_CODE);
                return null;
            };
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance("INT"),
                            Proxy.newProxyInstance(CtrlC.class.getClassLoader(), new Class<?>[] {handler}, onSignal));
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(CtrlC.class)
                    .warn("This Java cannot tell Ctrl-C from a shutdown; use cancel to stop a batch");
        }
    }
}
