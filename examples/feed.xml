<?xml version="1.0" encoding="UTF-8"?>
<!--
  A feed with three namespaces. Press F1 and run "XML: Search with XPath":
    //entry/title                      the default namespace needs no prefix
    //entry[geo:point]/link/@href
    count(//category[@term = 'birch'])
-->
<feed xmlns="http://www.w3.org/2005/Atom" xmlns:geo="http://www.georss.org/georss">
  <id>tag:example.org,2025:arboretum</id>
  <title>Arboretum field notes</title>
  <updated>2025-04-18T09:30:00Z</updated>
  <author>
    <name>Example Arboretum</name>
  </author>
  <entry>
    <id>tag:example.org,2025:arboretum/41</id>
    <title>The sap is rising</title>
    <updated>2025-03-09T07:15:00Z</updated>
    <link href="https://example.org/notes/41"/>
    <category term="birch"/>
    <geo:point>52.114 5.187</geo:point>
    <content type="xhtml">
      <div xmlns="http://www.w3.org/1999/xhtml">
        <p>One tap in <i>Betula pendula</i> gave <b>1.8 litres</b> overnight.</p>
      </div>
    </content>
  </entry>
  <entry>
    <id>tag:example.org,2025:arboretum/42</id>
    <title>Storm damage on the north path</title>
    <updated>2025-03-27T16:40:00Z</updated>
    <link href="https://example.org/notes/42"/>
    <category term="birch"/>
    <category term="oak"/>
    <geo:point>52.119 5.181</geo:point>
    <summary>Two limbs are down &amp; the path is closed until Monday.</summary>
  </entry>
  <!-- Run "Format Document" to lay out this entry, or put the cursor in it and run "XML: Remove Subtree". -->
  <entry><id>tag:example.org,2025:arboretum/43</id><title>Longer opening hours</title><updated>2025-04-18T09:30:00Z</updated><link href="https://example.org/notes/43"/><summary>The gates close at 20:00 from May.</summary></entry>
</feed>
