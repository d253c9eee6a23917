(** Numbers at which rounding matters, and a descent whose every step is perturbed. *)

From Coq Require Import Reals ZArith Lia Lra.
From Flocq Require Import Core BinarySingleNaN.
From PPIGD Require Import Statements GridStatements Vectors Bowl.
From PPIGD Require Import FloatStatements Nearest Overflow Location StepSize.
Open Scope R_scope.

(** [1 + 2 ^ -54] rounds to 1. *)
Theorem binary64_example_holds : binary64_example.
Proof.
  set (one := @B754_finite 53 1024 false 4503599627370496 (-52) eq_refl).
  set (small := @B754_finite 53 1024 false 4503599627370496 (-106) eq_refl).
  assert (Hone : B2R one = 1) by (unfold one, B2R, F2R; simpl; lra).
  assert (Hsmall : B2R small = / 2 ^ 54) by (unfold small, B2R, F2R; simpl; lra).
  exists (Sum (Leaf one) (Leaf small)). split; [reflexivity |].
  match goal with |- ?in_range /\ _ => assert (Hrange : in_range) end.
  { unfold exactly, roundings. cbn [fold Nat.max]. rewrite Hone, Hsmall, !Rmax_left by (apply Rabs_le; lra).
    unfold growth_of, roundoff. lra. }
  split; [exact Hrange |]. apply binary64_evaluation_holds in Hrange as [_ ->]; [| reflexivity].
  unfold roundedly, exactly. cbn [fold]. rewrite Hone, Hsmall.
  rewrite (nearest_value 52 4503599627370496); [lra | easy | lra | apply Rabs_lt; lra].
Qed.

Lemma nearest_third : nearest (/ 3) = 6004799503160661 / 2 ^ 54.
Proof. apply nearest_value; [easy | lra | apply Rabs_lt; lra]. Qed.

(** Three times that is [1 - 2 ^ -54], halfway between two floats, of which 1 is the even one. *)
Lemma thrice_nearest_third : nearest (nearest (/ 3) * 3) = 1.
Proof.
  rewrite nearest_third. set (halfway := 9007199254740991 + / 2).
  replace (_ * 3) with (halfway * bpow radix2 (- Z.of_nat 53)) by (rewrite <- inverse_bpow; unfold halfway; lra).
  unfold nearest. rewrite round_in_binade, <- inverse_bpow by (easy || unfold halfway; lra). unfold Znearest.
  rewrite (Zfloor_imp 9007199254740991), Rcompare_Eq, (Zceil_imp 9007199254740992) by (unfold halfway; simpl; lra).
  cbn [Z.even negb]. lra.
Qed.

Theorem location_example_holds : location_example.
Proof.
  unfold location_example. set (x := nearest (/ 3)).
  pose proof (nearest_twice (/ 3)) as Hfloat. pose proof nearest_third as Hx. fold x in Hfloat, Hx.
  assert (Hfirst : first_node 1 3 x = O).
  { unfold first_node. rewrite Int_part_floor, (Zfloor_imp 0); [reflexivity | simpl; lra]. }
  split; [easy |]. split; [lra |]. repeat split.
  - change 0 with (INR O). rewrite <- Hfirst at 3. apply exact_location_holds; [lia | simpl; lra | easy | lra].
  - destruct (floor_location_holds 1%nat 3%nat x) as [H _]; [lia | simpl; lra | easy | lra |].
    cbn [Nat.mul Nat.add] in H. now rewrite Hfirst in H.
  - unfold located_by, floor_of_rounded, x. cbn [Nat.eqb]. replace (INR 3) with 3 by (simpl; ring).
    rewrite thrice_nearest_third, Zfloor_IZR, Rmin_left by (simpl; lra). reflexivity.
Qed.

Theorem step_example_holds : step_example.
Proof.
  assert (Hfive : nearest 5 = 5) by (apply nearest_fixes, whole_representable, Rabs_lt; lra).
  assert (Hlong : / 5 < nearest (/ 5)).
  { rewrite (nearest_value 55 7205759403792794); [lra | easy | lra | apply Rabs_lt; lra]. }
  destruct (safe_step_holds 5 Hfive) as ([_ [Hshort | Hsame]] & Hfloat & _); [lra | easy |].
  rewrite Hsame in Hfloat. lra.
Qed.

Theorem perturbed_example_holds : perturbed_example.
Proof.
  intros p T delta slip start Hdelta Hslip. set (L := INR p + 1). set (G := bowl_gradient 1 1 origin).
  assert (HL : INR p <= L /\ 1 <= L) by (pose proof (pos_INR p); unfold L; lra).
  exists L, (/ L), 1, 0, (bowl 1 p 1 origin), G.
  exists (fun t => Nat.iter t (fun u k => u k - / L * (G u k - delta) + slip) start).
  split; [lra |]. split; [split; [apply Rinv_0_lt_compat |]; lra |].
  split; [now apply bowl_lipschitz |]. split; [apply bowl_convex |]. split; [| split; [| easy]].
  - intros u. eapply Rle_trans; [| apply height_ge]. apply Rle_mult_inv_pos; [apply squared_nonneg | lra].
  - intros t k _ _. simpl. set (u := Nat.iter t _ _). exists (G u k - delta). split; apply Rabs_le; lra.
Qed.
