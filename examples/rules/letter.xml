<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>An invented letter</title></titleStmt>
      <publicationStmt><p>An example for resolve-tei.mjs.</p></publicationStmt>
      <sourceDesc><p>Born digital.</p></sourceDesc>
    </fileDesc>
  </teiHeader>
  <text>
    <body>
      <p>The <choice><sic>ferri</sic><corr>ferry</corr></choice> leaves on <choice><abbr>Mon.</abbr><expan>Monday</expan></choice>.</p>
      <l xml:id="refrain">Bring <hi xml:id="lamp">the <choice><orig>lampe</orig><reg>lamp</reg></choice></hi> along</l>
      <l n="2" copyOf="#refrain"/>
    </body>
  </text>
</TEI>
