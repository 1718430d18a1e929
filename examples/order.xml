<?xml version="1.0" encoding="UTF-8"?>
<!-- A document that is bound to order.xsd. Search for //line[quantity > 10]/plant, or sum(//quantity) -->
<order xmlns="urn:example:order"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="urn:example:order order.xsd"
  placed="2025-10-06"
  status="open">
  <customer>Example Arboretum</customer>
  <line code="ACE-014">
    <plant>Acer campestre</plant>
    <quantity>25</quantity>
    <price>3.40</price>
  </line>
  <line code="QUE-002">
    <plant>Quercus robur</plant>
    <quantity>4</quantity>
    <price>18.00</price>
  </line>
  <line code="TIL-007">
    <plant>Tilia cordata</plant>
    <quantity>12</quantity>
    <price>9.75</price>
  </line>
  <note>Bare-root plants only. Deliver to the north gate.</note>
</order>
