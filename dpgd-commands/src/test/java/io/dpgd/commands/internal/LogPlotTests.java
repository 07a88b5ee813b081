package io.dpgd.commands.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class LogPlotTests {
  private static Document parse(LogPlot plot) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(plot.toSvg())));
  }

  private static Element firstLine(LogPlot plot) throws Exception {
    return (Element) parse(plot).getElementsByTagName("polyline").item(0);
  }

  @Test
  void equalRatiosAreEqualDistancesAndUnplottablePointsAreLeftOut() throws Exception {
    double[] x = {0, 1, 2, 3, 4};
    double[] y = {1, 0, 1e-2, Double.NaN, 1e-4};
    assertThat(firstLine(new LogPlot("", "", "").add("a", x, y)).getAttribute("points"))
        .isEqualTo("70.0,40.0 310.0,200.0 550.0,360.0 550.0,360.0 ");
  }

  @Test
  void namesStayText() throws Exception {
    String name = "<b>\"R&D\" 100%</b>";
    LogPlot plot = new LogPlot(name, name, "\0").add(name, new double[] {0}, new double[] {1});
    assertThat(firstLine(plot).getTextContent()).isEqualTo(name);
    assertThat(parse(plot).getElementsByTagName("b").getLength()).isZero();
  }

  @Test
  void aPlotWithoutPointsHasFiniteAxes() {
    assertThat(new LogPlot("", "", "").toSvg()).contains("1e1").doesNotContain("NaN", "Infinity");
  }
}
