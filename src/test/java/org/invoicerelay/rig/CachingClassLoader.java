package org.invoicerelay.rig;

import java.io.File;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The tests' system class loader; see pom.xml. At every start, Camel and Spring search hundreds of jars for the same
 * resources and optional classes. This searches once for each. Without it the tests pass too, only more slowly.
 */
public final class CachingClassLoader extends URLClassLoader {
    static {
        registerAsParallelCapable();
    }

    private final Map<String, Optional<URL>> first = new ConcurrentHashMap<>();
    private final Map<String, List<URL>> all = new ConcurrentHashMap<>();
    private final Set<String> missingClasses = ConcurrentHashMap.newKeySet();

    /** Takes the place of the usual loader, which would otherwise define the classes and be asked by them. */
    public CachingClassLoader(ClassLoader usual) throws MalformedURLException {
        super(new URL[0], usual.getParent());
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            appendToClassPathForInstrumentation(entry);
        }
    }

    /** Java calls this by name for an agent, such as Mockito's. */
    void appendToClassPathForInstrumentation(String entry) throws MalformedURLException {
        addURL(new File(entry).toURI().toURL());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (missingClasses.contains(name)) {
            throw new ClassNotFoundException(name);
        }
        try {
            return super.findClass(name);
        } catch (ClassNotFoundException e) {
            missingClasses.add(name);
            throw e;
        }
    }

    @Override
    public URL getResource(String name) {
        if (!first.containsKey(name)) {
            first.put(name, Optional.ofNullable(super.getResource(name)));
        }
        return first.get(name).orElse(null);
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        if (!all.containsKey(name)) {
            all.put(name, Collections.list(super.getResources(name)));
        }
        return Collections.enumeration(all.get(name));
    }
}
