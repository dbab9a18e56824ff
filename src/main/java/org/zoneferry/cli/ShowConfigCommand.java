package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;
import org.zoneferry.dns.Name;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "show-config", description = "Print the settings in force, without secrets.")
final class ShowConfigCommand extends RemoteCommand {
  @Parameters(arity = "0..1", paramLabel = "ZONE", description = "Only this zone's.")
  private @Nullable Name zone;

  @Override
  public Integer call() {
    return show(
        client().ask(AdminClient.Request.get("show-config").with("zone", zone)), this::print);
  }

  private void print(JsonNode settings) {
    DumperOptions options = new DumperOptions();
    options.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
    options.setSplitLines(false);
    new Yaml(options).dump(new ObjectMapper().convertValue(settings, Object.class), out());
  }
}
