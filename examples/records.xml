<?xml version="1.0" encoding="UTF-8"?>
<!-- One short record of each type, written for the examples. The real records say far more. -->
<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record>
    <leader>00000nz  a2200000nc 4500</leader>
    <controlfield tag="005">20260115120000.0</controlfield>
    <datafield tag="035" ind1=" " ind2=" ">
      <subfield code="a">(DE-588)118540238</subfield>
    </datafield>
    <datafield tag="042" ind1=" " ind2=" ">
      <subfield code="a">gnd1</subfield>
    </datafield>
    <datafield tag="043" ind1=" " ind2=" ">
      <subfield code="c">XA-DE</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">p</subfield>
      <subfield code="2">gndgen</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">piz</subfield>
      <subfield code="2">gndspec</subfield>
    </datafield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Goethe, Johann Wolfgang &#152;von&#156;</subfield>
      <subfield code="d">1749-1832</subfield>
    </datafield>
    <datafield tag="375" ind1=" " ind2=" ">
      <subfield code="a">1</subfield>
      <subfield code="2">iso5218</subfield>
    </datafield>
    <datafield tag="400" ind1="1" ind2=" ">
      <subfield code="a">Göthe, Johann Wolfgang &#152;von&#156;</subfield>
      <subfield code="d">1749-1832</subfield>
    </datafield>
    <datafield tag="400" ind1="1" ind2=" ">
      <subfield code="a">Goethe, Johann Wolfgang</subfield>
      <subfield code="d">1749-1832</subfield>
      <subfield code="4">nafr</subfield>
      <subfield code="9">v:bis 1782</subfield>
    </datafield>
    <datafield tag="400" ind1="1" ind2=" ">
      <subfield code="9">U:Cyrl</subfield>
      <subfield code="9">L:rus</subfield>
      <subfield code="a">Гёте, Иоганн Вольфганг</subfield>
      <subfield code="d">1749-1832</subfield>
    </datafield>
    <datafield tag="400" ind1="0" ind2=" ">
      <subfield code="9">U:Hans</subfield>
      <subfield code="a">歌德</subfield>
      <subfield code="d">1749-1832</subfield>
    </datafield>
    <datafield tag="500" ind1="1" ind2=" ">
      <subfield code="0">(DE-588)118607626</subfield>
      <subfield code="a">Schiller, Friedrich</subfield>
      <subfield code="d">1759-1805</subfield>
      <subfield code="4">beza</subfield>
      <subfield code="9">v:Freund</subfield>
    </datafield>
    <datafield tag="548" ind1=" " ind2=" ">
      <subfield code="a">1749-1832</subfield>
      <subfield code="4">datl</subfield>
    </datafield>
    <datafield tag="548" ind1=" " ind2=" ">
      <subfield code="a">28.08.1749-22.03.1832</subfield>
      <subfield code="4">datx</subfield>
    </datafield>
    <datafield tag="550" ind1=" " ind2=" ">
      <subfield code="0">(DE-588)4053309-8</subfield>
      <subfield code="a">Schriftsteller</subfield>
      <subfield code="4">berc</subfield>
    </datafield>
    <datafield tag="551" ind1=" " ind2=" ">
      <subfield code="0">(DE-588)4018118-2</subfield>
      <subfield code="a">Frankfurt am Main</subfield>
      <subfield code="4">ortg</subfield>
    </datafield>
    <datafield tag="551" ind1=" " ind2=" ">
      <subfield code="0">(DE-588)4065105-8</subfield>
      <subfield code="a">Weimar</subfield>
      <subfield code="4">orts</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nz  a2200000nc 4500</leader>
    <controlfield tag="005">20260115120000.0</controlfield>
    <datafield tag="035" ind1=" " ind2=" ">
      <subfield code="a">(DE-588)118607626</subfield>
    </datafield>
    <datafield tag="042" ind1=" " ind2=" ">
      <subfield code="a">gnd1</subfield>
    </datafield>
    <datafield tag="043" ind1=" " ind2=" ">
      <subfield code="c">XA-DE</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">p</subfield>
      <subfield code="2">gndgen</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">piz</subfield>
      <subfield code="2">gndspec</subfield>
    </datafield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Schiller, Friedrich</subfield>
      <subfield code="d">1759-1805</subfield>
    </datafield>
    <datafield tag="375" ind1=" " ind2=" ">
      <subfield code="a">1</subfield>
      <subfield code="2">iso5218</subfield>
    </datafield>
    <datafield tag="400" ind1="1" ind2=" ">
      <subfield code="a">Schiller, Johann Christoph Friedrich &#152;von&#156;</subfield>
      <subfield code="d">1759-1805</subfield>
      <subfield code="4">navo</subfield>
    </datafield>
    <datafield tag="400" ind1="1" ind2=" ">
      <subfield code="a">Schiller, Friedrich &#152;von&#156;</subfield>
      <subfield code="d">1759-1805</subfield>
      <subfield code="4">nasp</subfield>
      <subfield code="9">Z:ab 1802</subfield>
    </datafield>
    <datafield tag="400" ind1="0" ind2=" ">
      <subfield code="a">Dr. Ritter</subfield>
      <subfield code="d">1759-1805</subfield>
      <subfield code="4">pseu</subfield>
    </datafield>
    <datafield tag="548" ind1=" " ind2=" ">
      <subfield code="a">10.11.1759-09.05.1805</subfield>
      <subfield code="4">datx</subfield>
    </datafield>
    <datafield tag="550" ind1=" " ind2=" ">
      <subfield code="0">(DE-588)4053309-8</subfield>
      <subfield code="a">Schriftsteller</subfield>
      <subfield code="4">berc</subfield>
    </datafield>
    <datafield tag="551" ind1=" " ind2=" ">
      <subfield code="0">(DE-588)4037443-9</subfield>
      <subfield code="a">Marbach am Neckar</subfield>
      <subfield code="4">ortg</subfield>
    </datafield>
    <datafield tag="551" ind1=" " ind2=" ">
      <subfield code="0">(DE-588)4065105-8</subfield>
      <subfield code="a">Weimar</subfield>
      <subfield code="4">orts</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nz  a2200000nc 4500</leader>
    <controlfield tag="005">20260115120000.0</controlfield>
    <datafield tag="035" ind1=" " ind2=" ">
      <subfield code="a">(DE-588)118584618</subfield>
    </datafield>
    <datafield tag="042" ind1=" " ind2=" ">
      <subfield code="a">gnd1</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">p</subfield>
      <subfield code="2">gndgen</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">pif</subfield>
      <subfield code="2">gndspec</subfield>
    </datafield>
    <datafield tag="100" ind1="3" ind2=" ">
      <subfield code="a">Mozart</subfield>
      <subfield code="c">Familie</subfield>
    </datafield>
    <datafield tag="400" ind1="3" ind2=" ">
      <subfield code="a">Motzhart</subfield>
      <subfield code="c">Familie</subfield>
      <subfield code="4">nafr</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nz  a2200000nc 4500</leader>
    <controlfield tag="005">20260115120000.0</controlfield>
    <datafield tag="035" ind1=" " ind2=" ">
      <subfield code="a">(DE-588)2117905-0</subfield>
    </datafield>
    <datafield tag="042" ind1=" " ind2=" ">
      <subfield code="a">gnd1</subfield>
    </datafield>
    <datafield tag="043" ind1=" " ind2=" ">
      <subfield code="c">XA-DE</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">b</subfield>
      <subfield code="2">gndgen</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">kio</subfield>
      <subfield code="2">gndspec</subfield>
    </datafield>
    <datafield tag="110" ind1="1" ind2=" ">
      <subfield code="a">Deutschland</subfield>
      <subfield code="b">Bundesverfassungsgericht</subfield>
    </datafield>
    <datafield tag="410" ind1="2" ind2=" ">
      <subfield code="a">BVerfG</subfield>
      <subfield code="4">abku</subfield>
    </datafield>
    <datafield tag="410" ind1="2" ind2=" ">
      <subfield code="a">Federal Constitutional Court</subfield>
      <subfield code="g">Deutschland</subfield>
    </datafield>
    <datafield tag="548" ind1=" " ind2=" ">
      <subfield code="a">1951-</subfield>
      <subfield code="4">datb</subfield>
    </datafield>
    <datafield tag="670" ind1=" " ind2=" ">
      <subfield code="a">Homepage</subfield>
      <subfield code="u">https://www.bundesverfassungsgericht.de</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nz  a2200000nc 4500</leader>
    <controlfield tag="005">20260115120000.0</controlfield>
    <datafield tag="035" ind1=" " ind2=" ">
      <subfield code="a">(DE-588)5187899-9</subfield>
    </datafield>
    <datafield tag="042" ind1=" " ind2=" ">
      <subfield code="a">gnd1</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">f</subfield>
      <subfield code="2">gndgen</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">vie</subfield>
      <subfield code="2">gndspec</subfield>
    </datafield>
    <datafield tag="111" ind1="2" ind2=" ">
      <subfield code="a">Frankfurter Buchmesse</subfield>
      <subfield code="n">48</subfield>
      <subfield code="d">1996</subfield>
      <subfield code="c">Frankfurt am Main</subfield>
    </datafield>
    <datafield tag="411" ind1="2" ind2=" ">
      <subfield code="a">Frankfurt Book Fair</subfield>
      <subfield code="n">48</subfield>
      <subfield code="d">1996</subfield>
      <subfield code="c">Frankfurt am Main</subfield>
    </datafield>
    <datafield tag="548" ind1=" " ind2=" ">
      <subfield code="a">1996</subfield>
      <subfield code="4">datv</subfield>
    </datafield>
    <datafield tag="551" ind1=" " ind2=" ">
      <subfield code="0">(DE-588)4018118-2</subfield>
      <subfield code="a">Frankfurt am Main</subfield>
      <subfield code="4">ortv</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nz  a2200000nc 4500</leader>
    <controlfield tag="005">20260115120000.0</controlfield>
    <datafield tag="034" ind1=" " ind2=" ">
      <subfield code="d">E011.329029</subfield>
      <subfield code="e">E011.329029</subfield>
      <subfield code="f">N050.980299</subfield>
      <subfield code="g">N050.980299</subfield>
      <subfield code="9">A:dgx</subfield>
    </datafield>
    <datafield tag="035" ind1=" " ind2=" ">
      <subfield code="a">(DE-588)4065105-8</subfield>
    </datafield>
    <datafield tag="042" ind1=" " ind2=" ">
      <subfield code="a">gnd1</subfield>
    </datafield>
    <datafield tag="043" ind1=" " ind2=" ">
      <subfield code="c">XA-DE-TH</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">g</subfield>
      <subfield code="2">gndgen</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">gik</subfield>
      <subfield code="2">gndspec</subfield>
    </datafield>
    <datafield tag="151" ind1=" " ind2=" ">
      <subfield code="a">Weimar</subfield>
    </datafield>
    <datafield tag="451" ind1=" " ind2=" ">
      <subfield code="a">Vimaria</subfield>
    </datafield>
    <datafield tag="451" ind1=" " ind2=" ">
      <subfield code="a">Weimar</subfield>
      <subfield code="g">Thüringen</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nz  a2200000nc 4500</leader>
    <controlfield tag="005">20260115120000.0</controlfield>
    <datafield tag="035" ind1=" " ind2=" ">
      <subfield code="a">(DE-588)4053309-8</subfield>
    </datafield>
    <datafield tag="042" ind1=" " ind2=" ">
      <subfield code="a">gnd1</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">s</subfield>
      <subfield code="2">gndgen</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">saz</subfield>
      <subfield code="2">gndspec</subfield>
    </datafield>
    <datafield tag="150" ind1=" " ind2=" ">
      <subfield code="a">Schriftsteller</subfield>
    </datafield>
    <datafield tag="450" ind1=" " ind2=" ">
      <subfield code="a">Dichter</subfield>
    </datafield>
    <datafield tag="450" ind1=" " ind2=" ">
      <subfield code="a">Literat</subfield>
    </datafield>
    <datafield tag="550" ind1=" " ind2=" ">
      <subfield code="0">(DE-588)4003982-1</subfield>
      <subfield code="a">Autor</subfield>
      <subfield code="4">obal</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nz  a2200000nc 4500</leader>
    <controlfield tag="005">20260115120000.0</controlfield>
    <datafield tag="035" ind1=" " ind2=" ">
      <subfield code="a">(DE-588)4099339-5</subfield>
    </datafield>
    <datafield tag="042" ind1=" " ind2=" ">
      <subfield code="a">gnd1</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">u</subfield>
      <subfield code="2">gndgen</subfield>
    </datafield>
    <datafield tag="075" ind1=" " ind2=" ">
      <subfield code="b">wit</subfield>
      <subfield code="2">gndspec</subfield>
    </datafield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Schiller, Friedrich</subfield>
      <subfield code="d">1759-1805</subfield>
      <subfield code="t">&#152;Die&#156; Räuber</subfield>
    </datafield>
    <datafield tag="380" ind1=" " ind2=" ">
      <subfield code="0">(DE-588)4012899-4</subfield>
      <subfield code="a">Drama</subfield>
      <subfield code="2">gnd</subfield>
    </datafield>
    <datafield tag="400" ind1="1" ind2=" ">
      <subfield code="a">Schiller, Friedrich</subfield>
      <subfield code="d">1759-1805</subfield>
      <subfield code="t">&#152;Die&#156; Räuber : Ein Schauspiel</subfield>
      <subfield code="4">tmzu</subfield>
    </datafield>
    <datafield tag="400" ind1="1" ind2=" ">
      <subfield code="a">Schiller, Friedrich</subfield>
      <subfield code="d">1759-1805</subfield>
      <subfield code="t">&#152;The&#156; robbers</subfield>
      <subfield code="9">v:ISO639: eng</subfield>
    </datafield>
    <datafield tag="500" ind1="1" ind2=" ">
      <subfield code="0">(DE-588)118607626</subfield>
      <subfield code="a">Schiller, Friedrich</subfield>
      <subfield code="d">1759-1805</subfield>
      <subfield code="4">aut1</subfield>
    </datafield>
    <datafield tag="548" ind1=" " ind2=" ">
      <subfield code="a">1781</subfield>
      <subfield code="4">datj</subfield>
    </datafield>
  </record>
</collection>
