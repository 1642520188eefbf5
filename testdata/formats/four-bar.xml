<mujoco model="four-bar">
  <default><joint axis="0 1 0"/><geom size=".01"/></default>
  <worldbody>
    <body name="crank">
      <joint name="drive"/><geom/>
      <body name="coupler" pos="0 0 .04">
        <joint name="elbow"/><geom/>
      </body>
    </body>
    <body name="rocker" pos=".12 0 0">
      <joint name="pivot"/><geom/>
    </body>
  </worldbody>
  <equality><connect name="pin" body1="coupler" body2="rocker" anchor=".1 0 .035"/></equality>
</mujoco>
