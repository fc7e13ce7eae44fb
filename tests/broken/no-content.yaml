id: broken
amends: SR-MIAX-2022-40
