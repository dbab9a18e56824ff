package org.zoneferry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.net.ListenException;
import org.zoneferry.store.StoreException;
import org.zoneferry.tuning.Rehearsal;

/** The launcher's way into the {@link Rehearsal}, which it lends the server and the commands. */
final class Rehearsed implements Rehearsal.Product {
  public static void main(String[] arguments) throws Exception {
    try (ScratchFolder folder = ScratchFolder.create("zoneferry-rehearsal-")) {
      new Rehearsal(new Rehearsed(), folder.path(), LoopbackPorts.anyFree(Rehearsal.PORTS))
          .run(new String(Main.resource("demo/zones/example.com.zone"), UTF_8));
    }
  }

  @Override
  public Rehearsal.Running start(Path config)
      throws ConfigException, StoreException, ListenException {
    Server server = Server.start(ConfigReader.read(config));
    return new Rehearsal.Running(server::reload, server::close);
  }

  @Override
  public void serve(Path config) {
    ServeCommand.serve(config);
  }

  @Override
  public void command(String... words) {
    PrintWriter out = new PrintWriter(System.out, true, UTF_8);
    Main.run(out, out, words);
  }
}
