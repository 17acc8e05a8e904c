# The first column ties an invoice's lines together. The discount is for each unit.
recognise:
  - [ลำดับที่, วันที่เอกสาร, เลขที่เอกสาร, ราคาต่อหน่วย]
group-by: ลำดับที่
columns:
  reference: เลขที่เอกสาร
  issue_date: วันที่เอกสาร
  unit_price: ราคาต่อหน่วย
  quantity: จำนวน
  description: คำอธิบาย
  customer_name: {from: ลูกค้า, optional: true}
  customer_tax_id: {from: เลขทะเบียน 13 หลัก, optional: true}
  unit_discount: {from: ส่วนลดต่อหน่วย, optional: true}
  tax_rate: {from: อัตราภาษี, rates: fraction, values: {"NO": "0", ไม่มี: "0", "7": 7%, "10": 10%}, optional: true}
  tax_name: {from: ประเภทราคา, values: {"1": "", "2": "", "3": no tax}, optional: true}
  # This column takes a rate or an amount.
  withholding_rate: {from: [ถูกหัก ณ ที่จ่าย(ถ้ามี), ถูกหัก ณ ที่จ่าย], rates: marked, values: {ไม่มี: "0"}, optional: true}
  tax_included: {from: ประเภทราคา, values: {"1": "no", "2": "yes", "3": "no"}, optional: true}
  notes: {from: หมายเหตุ, optional: true}
defaults: {currency: THB}
harmless: [อ้างอิงถึง, เลขสาขา 5 หลัก, การออกใบกำกับภาษี, เป็นใบกำกับภาษี, สินค้า/บริการ, บัญชี, กลุ่มจัดประเภท]
unplaced: hold
unsent-coding: hold
